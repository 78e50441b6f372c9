namespace ContextEngine.Generators.Types;

/// <summary>Generates a Python <c>TypedDict</c> for each object, nested objects first.</summary>
internal sealed class PythonTypes
{
    public static readonly string[] Reserved = ["Any", "Required", "TypedDict", "None", "True", "False"];

    private static readonly HashSet<string> Keywords =
    [
        .. "and as assert async await break class continue def del elif else except finally for from global if import in is".Split(' '),
        .. "lambda nonlocal not or pass raise return try while with yield str int float bool list dict".Split(' '),
        .. Reserved,
    ];

    private readonly CodeWriter _code;
    private readonly Dictionary<ObjectShape, string> _names;
    private readonly HashSet<string> _allNames;
    private readonly HashSet<ObjectShape> _written = [];
    private readonly bool _hasLiterals;
    private readonly string _literal;

    private PythonTypes(ObjectShape root, string name, TextWriter output)
    {
        _code = new(output, "    ");
        _hasLiterals = root.Enums.Any();
        _names = new Identifiers([name, .. Reserved]).Assign(root.SelfAndNested().Skip(1), shape => string.Join('.', shape.Path));
        _names[root] = name;
        _allNames = [.. _names.Values];
        _literal = _allNames.Contains("Literal") ? "Literal_" : "Literal";
        if (_hasLiterals)
            _allNames.Add(_literal);
    }

    public static void Write(ObjectShape root, string name, TextWriter output) => new PythonTypes(root, name, output).Write(root);

    private void Write(ObjectShape root)
    {
        _code.Line($"# {Literal.Notice}");
        _code.Line();
        _code.Line("from typing import Any, Required, TypedDict  # noqa: F401");
        if (_hasLiterals)
            _code.Line($"from typing import Literal{(_literal == "Literal" ? "" : $" as {_literal}")}");
        foreach (var shape in root.SelfAndNested(innerFirst: true))
        {
            _code.Line("\n");
            if (shape.Fields.Count > 0 && shape.Fields.TrueForAll(field => CanBeAttribute(field.Name)))
                WriteClass(shape);
            else
                WriteCall(shape);
            _written.Add(shape);
        }
    }

    // In class syntax, a field named like a type would shadow that type, and a name with two leading underscores would be mangled.
    private bool CanBeAttribute(string name) =>
        Identifiers.IsPlain(name) && name is not ['_', '_', ..] && !Keywords.Contains(name) && !_allNames.Contains(name);

    private void WriteClass(ObjectShape shape)
    {
        _code.Line($"class {_names[shape]}(TypedDict, total=False):");
        _code.Indented(() =>
        {
            if (TextOf(shape.Notes) is { } text)
                WriteDocstring(text, after: "\n");
            foreach (var field in shape.Fields)
            {
                _code.Line($"{field.Name}: {TypeOf(field.Shape)}");
                if (TextOf(field.Notes) is { } notes)
                    WriteDocstring(notes);
            }
        });
    }

    private void WriteCall(ObjectShape shape)
    {
        _code.Block(
            $"{_names[shape]} = TypedDict(",
            () =>
            {
                _code.Line($"\"{_names[shape]}\",");
                _code.Block("{", () => shape.Fields.ForEach(WriteItem), "},");
                _code.Line("total=False,");
            },
            ")"
        );
        if (TextOf(shape.Notes) is { } text)
            WriteDocstring(text);
    }

    private void WriteItem(Field field)
    {
        if (TextOf(field.Notes) is { } text)
            _code.Lines("#: ", text);
        _code.Line($"{Literal.Of(field.Name)}: {TypeOf(field.Shape)},");
    }

    private static string? TextOf(KeyNotes notes) => notes.Joined("Deprecated: ");

    private void WriteDocstring(string text, string after = "")
    {
        var escaped = text.Replace("\\", "\\\\");
        if (escaped.EndsWith('"') || escaped.Contains("\"\"", StringComparison.Ordinal))
            escaped = escaped.Replace("\"", "\\\"");
        _code.Lines("", $"\"\"\"{escaped}{(text.Contains('\n') ? "\n" : "")}\"\"\"{after}");
    }

    private string TypeOf(Shape shape)
    {
        var type = BareTypeOf(shape);
        if (shape.Type is not null)
            type += (shape.MayBeText ? " | str" : "") + (shape.MayBeNull ? " | None" : "");
        if ((shape.Object ?? shape.ItemObject) is { } named && !_written.Contains(named))
            type = $"\"{type}\"";
        return shape.IsRequired ? $"Required[{type}]" : type;
    }

    private string BareTypeOf(Shape shape)
    {
        // Python has no literal type for a float.
        var literals =
            shape.Enum is { Values: var values } && values.All(value => value.Type is "string" or "integer")
                ? $"{_literal}[{string.Join(", ", values.Select(Literal.Of))}]"
                : null;
        if (shape.Type != "list")
            return shape.Object is { } own ? _names[own] : literals ?? RenderType(shape.Type);
        return $"list[{(shape.ItemObject is { } row ? _names[row] : literals ?? RenderType(shape.ItemType))}{(shape.ItemMayBeNull ? " | None" : "")}]";
    }

    private static string RenderType(string? type) =>
        type switch
        {
            "string" or "datetime" => "str",
            "integer" => "int",
            "float" => "float",
            "boolean" => "bool",
            "list" => "list[Any]",
            "map" => "dict[str, Any]",
            _ => "Any",
        };
}
