using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Model;

/// <summary>A value in a manifest, together with the placeholders in it.</summary>
internal abstract class Expression(YamlNode node, Placeholder[] placeholders)
{
    public YamlNode Node { get; } = node;

    /// <summary>All placeholders in the value, at any depth and in source order, including malformed ones.</summary>
    public Placeholder[] Placeholders { get; } = placeholders;
}

/// <summary>A scalar value: literal text with zero or more placeholders in it.</summary>
internal sealed class Template(YamlScalar scalar, Placeholder[] placeholders) : Expression(scalar, placeholders)
{
    public YamlScalar Scalar => (YamlScalar)Node;

    /// <summary>The placeholder that makes up the whole value and therefore keeps its type, or null.</summary>
    public Placeholder? WholePlaceholder => Placeholders is [{ IsInTemplate: false } only] ? only : null;

    /// <summary>The literal text before the placeholder with this index. Pass the number of placeholders to get the text after the last.</summary>
    public ReadOnlySpan<char> TextBefore(int placeholder) =>
        Scalar.Value.AsSpan()[
            (placeholder == 0 ? 0 : Placeholders[placeholder - 1].End)..(
                placeholder < Placeholders.Length ? Placeholders[placeholder].Start : Scalar.Value.Length
            )
        ];

    /// <summary>Renders the template, replacing each placeholder with the text that the callback returns for it.</summary>
    public string Render(Func<Placeholder, string> render)
    {
        if (Placeholders.Length == 0)
            return Scalar.Value;
        var text = new System.Text.StringBuilder();
        for (var i = 0; i < Placeholders.Length; i++)
            text.Append(TextBefore(i)).Append(render(Placeholders[i]));
        return text.Append(TextBefore(Placeholders.Length)).ToString();
    }
}

internal sealed class ListExpression(YamlSequence node, Expression[] items, Placeholder[] placeholders) : Expression(node, placeholders)
{
    public Expression[] Items { get; } = items;
}

internal sealed record ExpressionField(string Name, Expression Value);

internal sealed class ObjectExpression(YamlMapping node, ExpressionField[] fields, Placeholder[] placeholders)
    : Expression(node, placeholders)
{
    public ExpressionField[] Fields { get; } = fields;
}
