using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Runtime.Calls;

/// <summary>The values of some placeholders, and what expressions come to with them.</summary>
internal sealed class Bindings(Dictionary<Placeholder, Value> values)
{
    public static readonly Bindings None = new([]);

    public Value this[Placeholder placeholder] => values[placeholder];

    /// <summary>Whether none of the same placeholders has been resolved anew.</summary>
    public bool AreSame(Bindings other) => values.All(binding => ReferenceEquals(binding.Value, other[binding.Key]));

    public Value ValueOf(Expression expression) =>
        expression switch
        {
            Template { Whole: { } whole } => values[whole],
            Template { Placeholders: [], Scalar: var scalar } => Constant(scalar),
            Template template => TextOf(template),
            ListExpression list => Value.List(list.Items.Select(ValueOf)),
            _ => Value.Map(((ObjectExpression)expression).Fields.Select(field => KeyValuePair.Create(field.Name, ValueOf(field.Value)))),
        };

    /// <param name="template">The text.</param>
    /// <param name="encode">What becomes of each value's spelling.</param>
    public Value TextOf(Template template, Func<Placeholder, string, string>? encode = null)
    {
        if (template.Placeholders.Length == 0)
            return template.Scalar.Value;
        var text = new SplicedText();
        for (var i = 0; i < template.Placeholders.Length; i++)
        {
            var placeholder = template.Placeholders[i];
            text.Append(template.TextBefore(i));
            text.Splice(values[placeholder], encode?.Invoke(placeholder, values[placeholder].Text!));
        }
        text.Append(template.TextBefore(template.Placeholders.Length));
        return text.ToValue();
    }

    private static Value Constant(YamlScalar scalar) =>
        scalar.Kind switch
        {
            ScalarKind.Null => Value.Null,
            ScalarKind.Boolean => (Value)(scalar.Value is ['t' or 'T', ..]),
            _ => Scalars.JsonNumber(scalar) is { } number ? Value.OfNumber(number) : (Value)scalar.Value,
        };
}
