using System.Diagnostics;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Runtime.Engine;

namespace ContextEngine.Runtime.Calls;

/// <summary>The resolved values of a group of placeholders. Evaluates the expressions that contain them.</summary>
internal sealed class Bindings
{
    public static readonly Bindings None = new([], []);

    private readonly Placeholder[] _placeholders;
    private readonly SmallMap<Placeholder, Value> _values = new();

    /// <summary>Binds each placeholder to the value at its index.</summary>
    public Bindings(Placeholder[] placeholders, Value[] values)
    {
        _placeholders = placeholders;
        for (var i = 0; i < placeholders.Length; i++)
            _values[placeholders[i]] = values[i];
    }

    public Value this[Placeholder placeholder] => _values[placeholder];

    /// <summary>Whether every placeholder has the same value instance in both, which means that none was resolved again.</summary>
    public bool HasSameValues(Bindings other) =>
        Array.TrueForAll(_placeholders, placeholder => ReferenceEquals(_values[placeholder], other[placeholder]));

    public bool HasEqualValues(Bindings other) =>
        Array.TrueForAll(_placeholders, placeholder => _values[placeholder].Equals(other[placeholder]));

    public Value Evaluate(Expression expression) =>
        expression switch
        {
            Template { WholePlaceholder: { } whole } => _values[whole],
            Template { Placeholders: [], Scalar: var scalar } => Constant(scalar),
            Template template => Render(template),
            ListExpression list => Value.List(list.Items.Select(Evaluate)),
            ObjectExpression map => Value.Map(map.Fields.Select(field => KeyValuePair.Create(field.Name, Evaluate(field.Value)))),
            _ => throw new UnreachableException($"Unknown expression type {expression.GetType().Name}."),
        };

    /// <summary>Renders a template as a string.</summary>
    /// <param name="template">The template.</param>
    /// <param name="encode">Encodes or validates the text of each placeholder before it is inserted.</param>
    public Value Render(Template template, Func<Placeholder, string, string>? encode = null)
    {
        if (template.Placeholders.Length == 0)
            return template.Scalar.Value;
        // Most store keys have this form.
        if (encode is null && template.Placeholders is [var only] && _values[only] is { InlineMask: null } value)
            return string.Concat(template.TextBefore(0), value.Text, template.TextBefore(1));
        var text = new MaskedStringBuilder();
        for (var i = 0; i < template.Placeholders.Length; i++)
        {
            var placeholder = template.Placeholders[i];
            text.Append(template.TextBefore(i));
            text.AppendValue(_values[placeholder], encode?.Invoke(placeholder, _values[placeholder].Text!));
        }
        text.Append(template.TextBefore(template.Placeholders.Length));
        return text.ToValue();
    }

    public static Value Constant(YamlScalar scalar) =>
        scalar.Kind switch
        {
            ScalarKind.Null => Value.Null,
            ScalarKind.Boolean => (Value)(scalar.Value is ['t' or 'T', ..]),
            ScalarKind.Integer or ScalarKind.Float when Scalars.JsonNumber(scalar) is { } number => Value.OfNumber(number),
            // JSON has no `.inf` or `.nan`, so those stay strings.
            ScalarKind.Integer or ScalarKind.Float or ScalarKind.Text => (Value)scalar.Value,
            _ => throw new UnreachableException($"Unknown scalar kind {scalar.Kind}."),
        };
}
