using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Model;

/// <summary>A value as the manifest writes it, with its placeholders found.</summary>
internal abstract class Expression(YamlNode node, Placeholder[] placeholders)
{
    public YamlNode Node { get; } = node;

    /// <summary>All that it holds, at any depth, in the order of the text. Malformed ones are among them.</summary>
    public Placeholder[] Placeholders { get; } = placeholders;
}

/// <summary>A scalar: texts with placeholders between them. A constant has one text and no placeholder.</summary>
internal sealed class Template(YamlScalar scalar, Placeholder[] placeholders) : Expression(scalar, placeholders)
{
    public YamlScalar Scalar => (YamlScalar)Node;

    /// <summary>The placeholder that is the whole value and so keeps its type, if that is what this is.</summary>
    public Placeholder? Whole => Placeholders is [{ IsInTemplate: false } only] ? only : null;

    /// <summary>The text before a placeholder. One past the last, it is the text after them all.</summary>
    public ReadOnlySpan<char> TextBefore(int placeholder) =>
        Scalar.Value.AsSpan()[
            (placeholder == 0 ? 0 : Placeholders[placeholder - 1].End)..(
                placeholder < Placeholders.Length ? Placeholders[placeholder].Start : Scalar.Value.Length
            )
        ];

    /// <summary>The text with each placeholder replaced by what <paramref name="spell"/> makes of it.</summary>
    public string Spell(Func<Placeholder, string> spell)
    {
        if (Placeholders.Length == 0)
            return Scalar.Value;
        var text = new System.Text.StringBuilder();
        for (var i = 0; i < Placeholders.Length; i++)
            text.Append(TextBefore(i)).Append(spell(Placeholders[i]));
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
