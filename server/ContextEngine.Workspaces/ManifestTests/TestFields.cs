using System.Globalization;
using ContextEngine.Analysis.KeyUses;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Runtime.Calls;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>Reads the YAML nodes of a test file, and reports those of the wrong shape. A message never quotes a value, which may be secret.</summary>
internal sealed class TestFields(TestFile file)
{
    private const int MaxErrors = 100;

    public List<KeyUse> Uses { get; } = [];

    public List<ObjectUse> Objects { get; } = [];

    public static Value ValueOf(YamlNode node) =>
        node switch
        {
            YamlScalar scalar => Bindings.Constant(scalar),
            YamlSequence list => Value.List(list.Items.Select(ValueOf)),
            _ => Value.Map(((YamlMapping)node).Entries.Select(entry => KeyValuePair.Create(entry.Name, ValueOf(entry.Value)))),
        };

    public void Report(TextSpan span, string message, string help)
    {
        // What follows a syntax error is usually caused by it. A YAML alias repeats the errors of its anchor.
        if (file.Syntax.Errors.Count == 0 && file.Errors.Count < MaxErrors && !file.Errors.Exists(error => error.Span == span))
            file.Errors.Add(file.ErrorAt(span, message, help));
    }

    /// <summary>The entries of a mapping whose names are the user's.</summary>
    public YamlEntry[] Entries(YamlNode? node, string subject, string example)
    {
        if (node is not (null or YamlMapping or { IsNull: true }))
            Report(node.Span, $"{subject} must be a mapping.", $"Write it like `{example}`.");
        return (node as YamlMapping)?.Entries ?? [];
    }

    /// <summary>The values of a mapping whose names are fixed.</summary>
    public Dictionary<string, YamlNode> Fields(YamlEntry[] entries, string place, string[] known)
    {
        Dictionary<string, YamlNode> fields = [];
        foreach (var entry in entries)
        {
            if (known.Contains(entry.Name))
                fields[entry.Name] = entry.Value;
            else
                Report(entry.Key.Span, $"Unknown field `{entry.Name}` in {place}.", FieldChecker.Suggest(entry.Name, known));
        }
        return fields;
    }

    public YamlNode[] Items(YamlNode? node, string name, string example)
    {
        if (node is not (null or YamlSequence or { IsNull: true }))
            Report(node.Span, $"`{name}` must be a list.", $"Write it like `{example}`.");
        return (node as YamlSequence)?.Items ?? [];
    }

    public YamlScalar? Text(YamlNode? node, string name, string example)
    {
        if (node is null or YamlScalar { IsNull: false, Value.Length: > 0 })
            return (YamlScalar?)node;
        Report(node.Span, $"`{name}` must be text.", $"Write it like `{name}: {example}`.");
        return null;
    }

    public string? Choice(YamlNode? node, string name, string[] choices)
    {
        if (Text(node, name, choices[0]) is not { } text)
            return null;
        if (!choices.Contains(text.Value))
            Report(text.Span, $"Unknown `{name}` value.", FieldChecker.Suggest(text.Value, choices));
        return text.Value;
    }

    public int? Number(YamlNode? node, string name, int least)
    {
        if (node is null)
            return null;
        if (node is YamlScalar text && int.TryParse(text.Value, CultureInfo.InvariantCulture, out var number) && number >= least)
            return number;
        Report(node.Span, $"`{name}` must be a whole number from {least} to {int.MaxValue}.", $"Write it like `{name}: {least * 60}`.");
        return null;
    }

    public Value? Boolean(YamlNode? node, string name)
    {
        if (node is not (null or YamlScalar { Kind: ScalarKind.Boolean }))
            Report(node.Span, $"`{name}` must be true or false here.", "Write it without quotes.");
        return node is null ? null : ValueOf(node);
    }

    /// <summary>The entries of a mapping whose names are the paths of keys.</summary>
    public TestEntry[] ByKey(YamlNode? node, string name) =>
        Array.ConvertAll(Entries(node, $"`{name}`", $"{name}: {{ shop.user_id: 7 }}"), entry =>
        {
            AddUse(entry.Key);
            AddObject(name == "inputs" ? entry.Name : null, entry.Value);
            return new TestEntry(entry.Name, ValueOf(entry.Value), entry.Key.Span);
        });

    /// <summary>Notes a value for a rename, if it is an object. The path is that of its key, or null if it is not a key's value.</summary>
    public void AddObject(string? path, YamlNode? node)
    {
        if (node is YamlMapping value)
            Objects.Add(new(path, value));
    }

    /// <summary>Notes a key's path for the editor. A missing one is noted too, so that it can be completed.</summary>
    public void AddUse(YamlNode node)
    {
        var text = file.Syntax.Text;
        if (node is YamlScalar { Span: { Length: 0, Start: var at } })
            Uses.Add(new("", at < text.Length && text.Content[at] == ' ' ? at + 1 : at));
        else if (node is YamlScalar path && path.SourceSpan(0, path.Value.Length) is var span && text[span].SequenceEqual(path.Value))
            Uses.Add(new(path.Value, span.Start));
    }
}
