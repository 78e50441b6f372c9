using ContextEngine.Analysis;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>Validates the shape of JSON items and reports errors. It never quotes a value that may be secret.</summary>
internal sealed class FieldChecker(List<ConfigurationError> errors)
{
    public void Report(JsonItem item, string message, string? help) => errors.Add(new(item.Span, $"`{item.Field}` {message}", help));

    public bool Is(JsonItem item, ValueKind kind, string example)
    {
        if (item.Kind != kind)
            Report(item, $"must be {Describe(kind)}, but is {Describe(item.Kind)}.", $"Write it like {example}.");
        return item.Kind == kind;
    }

    /// <summary>Returns the fields of an object, and reports and skips duplicates.</summary>
    public List<JsonItem> Fields(JsonItem? item, string example)
    {
        List<JsonItem> fields = [];
        if (item is null || !Is(item, ValueKind.Map, example))
            return fields;
        HashSet<string> names = [];
        foreach (var field in item.Children)
        {
            if (names.Add(field.Name!))
                fields.Add(field);
            else
                errors.Add(new(field.NameSpan, $"Duplicate field `{field.Field}`.", "Remove one of them."));
        }
        return fields;
    }

    public void HasOnly(JsonItem item, string[] known, string example)
    {
        foreach (var field in Fields(item, example))
            IsNamedOneOf(field, known, "field");
    }

    public bool IsNamedOneOf(JsonItem field, IReadOnlyList<string> known, string noun)
    {
        if (known.Contains(field.Name))
            return true;
        errors.Add(new(field.NameSpan, $"Unknown {noun} `{field.Field}`.", Suggest(field.Name!, known)));
        return false;
    }

    /// <summary>Returns the index of a string among the choices. Reports an error and returns -1 if it is not one of them.</summary>
    public int Choice(JsonItem item, IReadOnlyList<string> choices)
    {
        if (!Is(item, ValueKind.Text, $"\"{choices[0]}\""))
            return -1;
        for (var i = 0; i < choices.Count; i++)
        {
            if (choices[i].Equals(item.Text, StringComparison.OrdinalIgnoreCase))
                return i;
        }
        Report(item, $"cannot be \"{item.Text}\".", Suggest(item.Text!, choices));
        return -1;
    }

    public static string Suggest(string written, IReadOnlyList<string> known) =>
        NearestName.DidYouMean(known, written) ?? $"Use one of: {string.Join(", ", known)}.";

    private static string Describe(ValueKind kind) =>
        kind switch
        {
            ValueKind.Map => "an object",
            ValueKind.List => "a list",
            ValueKind.Text => "a string",
            ValueKind.Number => "a number",
            ValueKind.Boolean => "a boolean",
            _ => "null",
        };
}
