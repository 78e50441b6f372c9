using System.Text.Json;
using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Runtime;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Workspaces.Sources;

/// <summary>Reads a data file as the <c>File</c> client does. Checks see its field names and types, but never its values.</summary>
internal static class DataFileReader
{
    public static DataFile Read(SourceInput input)
    {
        if (input.Utf8.Span.Trim(" \t\r\n"u8).IsEmpty)
            throw new InvalidSourceException(
                default,
                "The data file is empty, so loading it fails.",
                "Put a JSON value in it, or delete it."
            );
        try
        {
            return new(new ValueShape(ValueJson.Parse(input.Utf8.Span)));
        }
        catch (JsonException invalid)
        {
            var (position, what, help) = JsonFile.Explain(input.Text, invalid);
            var at = input.Text.OffsetOf(position);
            throw new InvalidSourceException(
                new(at, Math.Min(at + 1, input.Text.Length)),
                $"The data file is not valid JSON, so loading it fails: {what}.",
                help
            );
        }
    }

    private sealed class ValueShape(Value value) : JsonShape
    {
        public override string? Type =>
            value.Kind switch
            {
                ValueKind.Text => "string",
                ValueKind.Number => TypeCheck.Matches(value, "integer") ? "integer" : "float",
                ValueKind.Boolean => "boolean",
                ValueKind.List => "list",
                ValueKind.Map => "map",
                _ => null,
            };

        public override ValueTypes Compatible =>
            Vocabulary
                .Types.Where(type => TypeCheck.Matches(value, type.Name))
                .Aggregate(default(ValueTypes), (types, type) => types | KeyValues.TypeNamed(type.Name));

        public override IEnumerable<string> FieldNames => value.Kind == ValueKind.Map ? value.Fields.Select(each => each.Key) : [];

        // A null stands for a value that this copy of the file leaves out.
        public override bool IsOpen => value.Kind == ValueKind.Null;

        public override JsonShape? Row =>
            value switch
            {
                { Kind: not ValueKind.List } => this,
                { Items: [var first, ..] } => new ValueShape(first),
                _ => null,
            };

        public override IEnumerable<JsonShape> OtherRows => value.Items.Skip(1).Select(item => new ValueShape(item));

        public override JsonShape? Field(string name) => value[name] is { } found ? new ValueShape(found) : null;
    }
}
