using System.Text.RegularExpressions;

namespace ContextEngine.Generators.Types;

/// <summary>Generates a TypeScript interface for each object, and one that maps each key's path to its type.</summary>
internal sealed partial class TypeScriptTypes
{
    private readonly CodeWriter _code;
    private readonly Dictionary<ObjectShape, string> _names;

    private TypeScriptTypes(ObjectShape root, string name, TextWriter output)
    {
        _code = new(output, "  ");
        _names = new Identifiers(name, $"{name}ByPath").Assign(root.SelfAndNested().Skip(1), shape => string.Join('.', shape.Path));
        _names[root] = name;
    }

    public static void Write(ObjectShape root, string name, TextWriter output) => new TypeScriptTypes(root, name, output).Write(root);

    private void Write(ObjectShape root)
    {
        _code.Line($"// {Literal.Notice}");
        foreach (var shape in root.SelfAndNested())
        {
            _code.Line();
            WriteComment(shape.Notes with { Deprecation = null });
            _code.Block($"export interface {_names[shape]} {{", () => shape.Fields.ForEach(field => WriteField(field.Name, field)));
        }
        _code.Line();
        _code.Line("/** The type of each key, by the path that `get` takes. */");
        _code.Block($"export interface {_names[root]}ByPath {{", () =>
        {
            foreach (var field in root.SelfAndNested().SelectMany(shape => shape.Fields).Where(field => field.Key is { IsReachable: true }))
                WriteField(field.Key!.Path, field with { Notes = field.Notes with { Description = null } });
        });
    }

    private void WriteField(string name, Field field)
    {
        WriteComment(field.Notes);
        _code.Line($"{(Identifiers.IsPlain(name) ? name : Literal.Of(name))}{(field.Shape.IsRequired ? "" : "?")}: {TypeOf(field.Shape)};");
    }

    private string TypeOf(Shape shape) =>
        shape.Type is null ? "unknown" : BareTypeOf(shape) + (shape.MayBeText ? " | string" : "") + (shape.MayBeNull ? " | null" : "");

    private string BareTypeOf(Shape shape)
    {
        var literals = shape.Enum is { } known ? string.Join(" | ", known.Values.Select(Literal.Of)) : null;
        if (shape.Type != "list")
            return shape.Object is { } own ? _names[own] : literals ?? RenderType(shape.Type);
        var item =
            (shape.ItemObject is { } row ? _names[row] : literals ?? RenderType(shape.ItemType)) + (shape.ItemMayBeNull ? " | null" : "");
        return literals is null && !shape.ItemMayBeNull ? $"{item}[]" : $"({item})[]";
    }

    private static string RenderType(string? type) =>
        type switch
        {
            "string" or "datetime" => "string",
            "integer" or "float" => "number",
            "boolean" => "boolean",
            "list" => "unknown[]",
            "map" => "{ [name: string]: unknown }",
            _ => "unknown",
        };

    private void WriteComment(KeyNotes notes)
    {
        if (new KeyNotes(Escaped(notes.Description), Escaped(notes.Deprecation)).Joined("@deprecated ") is not { } text)
            return;
        if (!text.Contains('\n'))
        {
            _code.Line($"/** {text} */");
            return;
        }
        _code.Line("/**");
        _code.Lines(" * ", text);
        _code.Line(" */");
    }

    private static string? Escaped(string? text) => text is null ? null : TagStart().Replace(text.Replace("*/", "*\\/"), "\\@");

    [GeneratedRegex(@"(?<!\w)@")]
    private static partial Regex TagStart();
}
