using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Compile;

/// <summary>Compiles each property's value and checks that it has the expected shape.</summary>
internal sealed class PropertyCompiler(ExpressionCompiler expressions, List<SyntaxError> errors, ExpansionCounter expansion)
{
    public void Compile(Property property)
    {
        if (property.IsRemoval)
            return;
        var node = property.Entry.Value;
        // An application's own store may have properties with these names.
        var isCustom =
            property is
            { Kind: PropertyKind.Many or PropertyKind.Pick, Block: { Client: ClientKind.Unknown } or { Kind: BlockKind.Store } };
        switch (isCustom ? null : property.Term?.Shape)
        {
            case PropertyShape.ClientName:
                break;
            case PropertyShape.Source:
                MapCompiler.CompilePick(property);
                break;
            case PropertyShape.Number or PropertyShape.ScalarList or PropertyShape.Regex:
                if (ValueRulesCompiler.CheckShape(property) is { } shapeError)
                    property.Errors = [shapeError];
                break;
            case PropertyShape.Map or PropertyShape.Headers when node is not YamlMapping:
                var form = property.Kind == PropertyKind.Map ? "target: source" : "Header-Name: value";
                errors.Add(
                    new(
                        SyntaxErrorKind.InvalidStructure,
                        node.Span,
                        $"`{property.Name}` must be a mapping.",
                        $"Write one `{form}` on each line below it, with a space after the colon."
                    )
                );
                break;
            case PropertyShape.Map:
                foreach (var (target, source, _) in ((YamlMapping)node).Entries)
                    expansion.Add(target.Value.Length + ((source as YamlScalar)?.Value.Length ?? 0), property.DeclaredOn.NameSpan);
                MapCompiler.Compile(property, (YamlMapping)node);
                break;
            case PropertyShape.TypeName or PropertyShape.Boolean or PropertyShape.Date:
                if ((CheckLiteral(property) ?? CheckMany(property)) is { } literalError)
                    property.Errors = [literalError];
                break;
            default:
                var keepsType =
                    isCustom
                    || property.Term?.Shape is null or PropertyShape.AnyValue or PropertyShape.Connection
                    || (property.Kind == PropertyKind.Key && property.Block.Client == ClientKind.State);
                property.Value = expressions.Compile(node, property.DeclaredOn, property, keepsType);
                if (CheckValue(property, property.Value) is { } valueError)
                    property.Errors = [valueError];
                if (property is { Kind: PropertyKind.Where, Value: Template where })
                    Sql.ListPlaceholders.Mark(where);
                break;
        }
    }

    private static PropertyError? CheckMany(Property property) =>
        property is { Kind: PropertyKind.Many, IsTrue: true } && SectionCompiler.DeclaresChildren(property.DeclaredOn)
            ? new(
                property.Entry.Key.Span,
                "`many` gives a list, so its key cannot have child keys.",
                "Remove the child keys: `map` names the fields of each element. Or move `many` to the load of a leaf."
            )
            : null;

    private static PropertyError? CheckLiteral(Property property)
    {
        var node = property.Entry.Value;
        var text = property.Text;
        return property.Term?.Shape switch
        {
            PropertyShape.TypeName when text is null || Vocabulary.TypeNamed(text) is null => new(
                node.Span,
                $"{Quoted(text)} is not a type.",
                $"Use one of {string.Join(", ", Vocabulary.Types.Select(type => $"`{type.Name}`"))}."
            ),
            PropertyShape.Boolean when node is not YamlScalar { Kind: ScalarKind.Boolean } => new(
                node.Span,
                $"{Quoted(text)} is not a boolean.",
                "Write `true` or `false`, without quotes."
            ),
            PropertyShape.Date when text is null || Scalars.Date(text) is null => new(
                node.Span,
                $"{Quoted(text)} is not a date.",
                "Write the year, month and day, as in `2030-01-31`."
            ),
            _ => null,
        };
    }

    private static PropertyError? CheckValue(Property property, Expression value)
    {
        var span = value.Node.Span;
        switch (property.Term?.Shape)
        {
            case PropertyShape.Seconds when value is not Template { Placeholders: [_, ..] } && Seconds(value.Node) is null:
                return new(
                    span,
                    $"{Quoted(property.Text)} is not a whole number of seconds above 0.",
                    property.Kind == PropertyKind.Ttl
                        ? "Write a number such as `600`, or null for a record that does not expire."
                        : "Write a number such as `600`, or remove the property."
                );
            case PropertyShape.Connection when value is ListExpression:
                return new(span, "`connection` cannot be a list.", "Write the name of a connection, a URL, or an object.");
            case PropertyShape.Headers:
                return Array.Find(((ObjectExpression)value).Fields, field => field.Value is not Template) is { } header
                    ? new(
                        header.Value.Node.Span,
                        $"The header `{header.Name}` must be a string, not a list or mapping.",
                        "Put it in quotes if it starts with a bracket."
                    )
                    : null;
            case PropertyShape.Template when property.Block.Client == ClientKind.State && property.Kind == PropertyKind.Key:
                return null;
            case PropertyShape.Template when value is not Template:
                return new(
                    span,
                    $"`{property.Name}` must be a string, not a list or mapping.",
                    "Put it in quotes if it starts with a bracket."
                );
            case PropertyShape.Template when property.Text!.AsSpan().IsWhiteSpace() && property.Block.Kind != BlockKind.State:
                return new(span, $"`{property.Name}` is empty.", "Give it a value, or remove it.");
            default:
                return null;
        }
    }

    private static int? Seconds(YamlNode node) =>
        node is YamlScalar scalar ? Scalars.Seconds(Scalars.JsonNumber(scalar) ?? scalar.Value) : null;

    private static string Quoted(string? text) => text is null or { Length: > 60 } ? "This value" : $"`{text}`";
}
