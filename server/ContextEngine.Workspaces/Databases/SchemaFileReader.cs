using System.Text;
using System.Text.Json;
using ContextEngine.Analysis.Databases;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Sources;

namespace ContextEngine.Workspaces.Databases;

/// <summary>Reads <c>context-engine.db.json</c> in one pass. It skips unknown fields, so that a later release can add some.</summary>
internal ref struct SchemaFileReader
{
    public const string UpgradeHelp = "Update Context Engine.";

    private const string RewriteHelp = "Run `context-engine schema pull` to write the file again.";

    private readonly ReadOnlySpan<byte> _utf8;
    private readonly Dictionary<string, string> _typeNames = [];
    private Utf8JsonReader _json;
    private (int Bytes, int Characters) _counted;

    private SchemaFileReader(ReadOnlySpan<byte> utf8)
    {
        _utf8 = utf8;
        _json = new(utf8, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
    }

    /// <exception cref="InvalidSourceException">The file is damaged, or has a later version.</exception>
    public static SchemaSnapshot Read(SourceInput input)
    {
        var reader = new SchemaFileReader(input.Utf8.Span);
        try
        {
            return reader.ReadFile();
        }
        catch (JsonException error)
        {
            var line = input.Text.LineSpan((int)Math.Min(error.LineNumber ?? 0, input.Text.LineOf(input.Text.Length)));
            var cause = input.Text[line] is ['<', '<', '<', '<', ..] ? "has a merge conflict" : "is not valid JSON";
            throw new InvalidSourceException(line, $"The schema snapshot {cause}.", RewriteHelp);
        }
        catch (InvalidOperationException)
        {
            // The JSON reader throws this for a token of the wrong type, and for half a surrogate pair.
            throw reader.Invalid("has a value of the wrong type here");
        }
    }

    private SchemaSnapshot ReadFile()
    {
        Dictionary<string, DatabaseSchema>? connections = null;
        var hasVersion = false;
        for (Start(JsonTokenType.StartObject); NextField(); )
        {
            if (Is("version"u8))
            {
                hasVersion = _json.Read() && _json.TryGetInt32(out var version) && version == SchemaFileWriter.Version;
                if (!hasVersion)
                    throw new InvalidSourceException(
                        TokenSpan(),
                        $"The schema snapshot has a version other than {SchemaFileWriter.Version}, the only one that this release reads.",
                        UpgradeHelp
                    );
            }
            else if (Is("connections"u8))
            {
                connections = [];
                for (Start(JsonTokenType.StartObject); NextField(); )
                    connections[_json.GetString()!] = ReadDatabase();
            }
            else
                _json.Skip();
        }
        _json.Read();
        return hasVersion && connections is not null
            ? new(connections)
            : throw new InvalidSourceException(
                default,
                $"The schema snapshot has no `{(hasVersion ? "connections" : "version")}`.",
                RewriteHelp
            );
    }

    private DatabaseSchema ReadDatabase()
    {
        DbDriver? driver = null;
        List<TableSchema>? tables = null;
        var ignoresCase = false;
        for (Start(JsonTokenType.StartObject); NextField(); )
        {
            if (Is("driver"u8))
                driver = DbSettings.Driver(ReadText() ?? "") ?? throw Invalid("has an unknown driver");
            else if (Is("ignoresTableCase"u8))
                ignoresCase = ReadFlag();
            else if (Is("tables"u8))
            {
                tables = [];
                for (Start(JsonTokenType.StartObject); NextField(); )
                    tables.Add(ReadTable());
            }
            else
                _json.Skip();
        }
        if (driver is null || tables is null)
            throw Invalid($"has a connection without `{(driver is null ? "driver" : "tables")}`");
        return SqliteSchemas.WithPrepare(new(driver.Value, [.. tables], ignoresCase || driver == DbDriver.Sqlite));
    }

    private TableSchema ReadTable()
    {
        var (name, span) = (_json.GetString()!, TokenSpan());
        List<ColumnSchema> columns = [];
        List<IndexSchema> indexes = [];
        var (schema, comment, isView, isSecured) = ((string?)null, (string?)null, false, false);
        for (Start(JsonTokenType.StartObject); NextField(); )
        {
            if (Is("columns"u8))
            {
                for (Start(JsonTokenType.StartObject); NextField(); )
                    columns.Add(ReadColumn());
            }
            else if (Is("indexes"u8))
            {
                for (Start(JsonTokenType.StartArray); NextItem(); )
                    indexes.Add(ReadIndex());
            }
            else if (Is("schema"u8))
                schema = ReadTypeName();
            else if (Is("comment"u8))
                comment = ReadText();
            else if (Is("view"u8))
                isView = ReadFlag();
            else if (Is("rowSecurity"u8))
                isSecured = ReadFlag();
            else
                _json.Skip();
        }
        return new(name, [.. columns], [.. indexes])
        {
            Schema = schema,
            Comment = comment,
            IsView = isView,
            HasRowSecurity = isSecured,
            Span = span,
        };
    }

    private ColumnSchema ReadColumn()
    {
        var (name, span) = (_json.GetString()!, TokenSpan());
        var (sqlType, type, comment, isNullable) = ((string?)null, (string?)null, (string?)null, true);
        for (Start(JsonTokenType.StartObject); NextField(); )
        {
            if (Is("type"u8))
                sqlType = ReadTypeName();
            else if (Is("valueType"u8))
                type = ReadTypeName() is var known and ("string" or "integer" or "float" or "boolean" or "datetime" or "list" or "map")
                    ? known
                    : null;
            else if (Is("nullable"u8))
                isNullable = ReadFlag();
            else if (Is("comment"u8))
                comment = ReadText();
            else
                _json.Skip();
        }
        return new(name, sqlType ?? "", type, isNullable, comment) { Span = span };
    }

    private IndexSchema ReadIndex()
    {
        Expect(JsonTokenType.StartObject);
        var (kind, isPartial) = (IndexKind.Index, false);
        List<string?> columns = [];
        while (NextField())
        {
            if (Is("kind"u8))
            {
                kind = ReadTypeName() switch
                {
                    "primary" => IndexKind.PrimaryKey,
                    "unique" => IndexKind.Unique,
                    _ => IndexKind.Index,
                };
            }
            else if (Is("columns"u8))
            {
                for (Start(JsonTokenType.StartArray); NextItem(); )
                    columns.Add(_json.GetString());
            }
            else if (Is("partial"u8))
                isPartial = ReadFlag();
            else
                _json.Skip();
        }
        return new(kind, [.. columns], isPartial);
    }

    private void Start(JsonTokenType type)
    {
        _json.Read();
        Expect(type);
    }

    private void Expect(JsonTokenType type)
    {
        if (_json.TokenType != type)
            throw Invalid($"needs {(type == JsonTokenType.StartArray ? "a list" : "an object")} here");
    }

    private bool NextField() => _json.Read() && _json.TokenType == JsonTokenType.PropertyName;

    private bool NextItem() => _json.Read() && _json.TokenType != JsonTokenType.EndArray;

    private readonly bool Is(ReadOnlySpan<byte> name) => _json.ValueSpan.SequenceEqual(name);

    private bool ReadFlag() => _json.Read() && _json.GetBoolean();

    private string? ReadText() => _json.Read() ? _json.GetString() : null;

    // A few names of types are repeated tens of thousands of times, so each is allocated only once.
    private string? ReadTypeName()
    {
        _json.Read();
        Span<char> buffer = stackalloc char[64];
        if (_json.TokenType != JsonTokenType.String || _json.ValueSpan.Length > buffer.Length)
            return _json.GetString();
        var name = buffer[.._json.CopyString(buffer)];
        if (!_typeNames.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var known))
            _typeNames[known = name.ToString()] = known;
        return known;
    }

    // Tokens are asked for in order, so the characters before each are counted only once.
    private TextSpan TokenSpan()
    {
        var start = (int)_json.TokenStartIndex + (_json.TokenType is JsonTokenType.PropertyName or JsonTokenType.String ? 1 : 0);
        _counted = (start, _counted.Characters + Encoding.UTF8.GetCharCount(_utf8[_counted.Bytes..start]));
        return new(_counted.Characters, _counted.Characters + Encoding.UTF8.GetCharCount(_json.ValueSpan));
    }

    private InvalidSourceException Invalid(string cause) => new(TokenSpan(), $"The schema snapshot {cause}.", RewriteHelp);
}
