using System.Globalization;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>A profile as it is written in the file, with <c>${env:NAME}</c> not yet expanded.</summary>
internal sealed class Profile(JsonItem item)
{
    public const string VariableStart = "${env:";

    private const double MaxTimeoutSeconds = 24 * 60 * 60;

    public string Name => Item.Name!;

    public JsonItem Item { get; } = item;

    public IEnumerable<string> InputKeys => Section("inputs").Select(input => input.Name!);

    /// <summary>Returns the request input for a key, without expanding variables.</summary>
    public Value? Input(string key) => ValueIn("inputs", key);

    /// <summary>Returns an initial value of the InMemory client, without expanding variables.</summary>
    public Value? Memory(string name) => ValueIn("memory", name);

    public List<JsonItem> Section(string name) => Item[name] is { Kind: ValueKind.Map } section ? section.Children : [];

    public static bool HasVariable(JsonItem item) => item.Text?.Contains(VariableStart, StringComparison.Ordinal) == true;

    public static Value ValueOf(JsonItem item, Func<JsonItem, Value> expand) =>
        item.Kind switch
        {
            ValueKind.Map => Value.Map(item.Children.Select(field => KeyValuePair.Create(field.Name!, ValueOf(field, expand)))),
            ValueKind.List => Value.List(item.Children.Select(child => ValueOf(child, expand))),
            ValueKind.Text => expand(item),
            ValueKind.Number => Value.OfNumber(item.Text!),
            ValueKind.Boolean => item.Text == "true",
            _ => Value.Null,
        };

    public static TimeSpan? ReadTimeout(JsonItem item, string text, FieldChecker check)
    {
        if (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
            && seconds is > 0 and <= MaxTimeoutSeconds
        )
            return TimeSpan.FromSeconds(Math.Max(seconds, 0.001));
        check.Report(item, "must be a number of seconds above 0, and at most 86400.", "Write it like 10.");
        return null;
    }

    private Value? ValueIn(string section, string name) =>
        Section(section).Find(field => field.Name == name) is { } found ? ValueOf(found, text => text.Text!) : null;
}
