using ContextEngine.Editor;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>Writes scaffolded keys as a manifest. Fields that cannot be keys are skipped with a warning.</summary>
internal sealed class ScaffoldWriter(TextWriter output, int maxLevels, Action<string> warn)
{
    /// <summary>Leaves room for a parent key, a <c>_state</c> block and a default within a manifest's nesting limit.</summary>
    public const int MaxLevels = 48;

    /// <summary>A key takes about eight of the million nodes that a manifest may have.</summary>
    public const int MaxKeys = 100_000;

    private const int MaxLevelsInDefault = 8;

    // YAML limits a mapping key to 1,024 characters, including quotes and escapes.
    private const int MaxNameLength = 1000;

    private readonly CodeWriter _code = new(output, "  ");

    /// <summary>Writes the manifest. The root's description becomes the header comment, and its children the top-level keys.</summary>
    public void Write(ScaffoldKey root)
    {
        if (CountKeys(root, maxLevels) > MaxKeys)
            throw new GeneratorException(
                "There are too many keys for one manifest.",
                "Select a part with `--pointer`, or fewer levels with `--depth`."
            );
        var children = Writable(root, []);
        if (children.Length == 0)
            throw new GeneratorException(
                "None of the fields can be a key.",
                "Pass `--key NAME` to generate a single key for the whole value."
            );
        if (WriteComment(root.Description))
            _code.Line();
        WriteChildren(children, root with { Deprecation = null, IsRequired = true }, [], isInSecret: root.IsSecret);
    }

    /// <summary>The reason why a name is not a valid key name, or null if it is valid.</summary>
    public static string? ValidateName(string name) =>
        name switch
        {
            "" => "is empty",
            ['_', ..] => "starts with `_`, which is reserved for blocks",
            _ when YamlText.Name(name).Length > MaxNameLength => "is too long",
            _ => null,
        };

    private static int CountKeys(ScaffoldKey key, int levels) =>
        levels == 0 ? 0 : key.Children.Values.Sum(child => 1 + CountKeys(child, levels - 1));

    private KeyValuePair<string, ScaffoldKey>[] Writable(ScaffoldKey key, string[] path)
    {
        if (path.Length >= maxLevels)
            return [];
        foreach (var name in key.Children.Keys.Where(name => ValidateName(name) is not null))
            warn(
                $"The name of `{Phrases.Shorten(string.Join('.', [.. path, name]), 120)}` {ValidateName(name)}, so the field was skipped."
            );
        return [.. key.Children.Where(child => ValidateName(child.Key) is null)];
    }

    private void WriteChildren(KeyValuePair<string, ScaffoldKey>[] children, ScaffoldKey parent, string[] path, bool isInSecret)
    {
        void Write(KeyValuePair<string, ScaffoldKey> child) =>
            WriteKey(child.Value, parent, [.. path, child.Key], isInSecret || child.Value.IsSecret || Secrets.IsSecretName(child.Key));

        if (path is [] && Array.Exists(children, child => child.Value.Children.Count > 0))
            _code.Separated(children, Write);
        else
            Array.ForEach(children, Write);
    }

    private void WriteKey(ScaffoldKey key, ScaffoldKey parent, string[] path, bool isSecret)
    {
        // A required field of an optional object may be absent.
        key = key with { IsRequired = key.IsRequired && parent.IsRequired };
        var children = Writable(key, path);
        WriteComment(key.Description);
        _code.Line($"{YamlText.Name(path[^1])}:");
        _code.Indented(() =>
        {
            if (StateProperties(key, parent, isLeaf: children.Length == 0, isSecret).ToArray() is [_, ..] properties)
                _code.Line($"_state: {{ {string.Join(", ", properties)} }}");
            Array.ForEach(key.Blocks, _code.Line);
            if (key.Blocks.Length > 0 && children.Length > 0)
                _code.Line();
            WriteChildren(children, key with { Deprecation = key.Deprecation ?? parent.Deprecation }, path, isSecret);
        });
    }

    private static IEnumerable<string> StateProperties(ScaffoldKey key, ScaffoldKey parent, bool isLeaf, bool isSecret)
    {
        if (isLeaf && key.Type is not null)
            yield return $"type: {key.Type}";
        if (
            isLeaf
            && !isSecret
            && key.Default is { Kind: not ValueKind.Null, Depth: <= MaxLevelsInDefault } value
            && IsSafeToWrite(value)
            && key.Constraints?.Allows(value) != false
        )
            yield return $"default: {Flow(value)}";
        else if (isLeaf && key.IsRequired)
            yield return "required: true";
        if (isLeaf && key.Constraints is var (values, min, max, pattern))
        {
            if (values is not null && !isSecret && IsSafeToWrite(values))
                yield return $"enum: {Flow(values)}";
            if (min is not null)
                yield return $"min: {min}";
            if (max is not null)
                yield return $"max: {max}";
            if (pattern is not null)
                yield return $"pattern: {YamlText.Scalar(pattern, inFlow: true)}";
        }
        if (key.IsSecret)
            yield return "secret: true";
        if (key.Deprecation is { } reason && reason != parent.Deprecation)
            yield return $"deprecated: {(reason is "" or KeyNotes.NoReason ? "true" : YamlText.Scalar(WithoutPlaceholders(Secrets.MaskUrls(reason)), inFlow: true))}";
    }

    // The manifest language has no way to escape the start of a placeholder.
    private static string WithoutPlaceholders(string text) => text.Replace("${", "$ {").Replace("$<", "$ <");

    private static bool IsSafeToWrite(Value value) =>
        value.Text is { } text
            ? WithoutPlaceholders(text) == text && Secrets.InUrls(text).Count == 0
            : value.Items.All(IsSafeToWrite)
                && value.Fields.All(field =>
                    ValidateName(field.Key) is null && !Secrets.IsSecretHeader(field.Key) && IsSafeToWrite(field.Value)
                );

    private static string Flow(Value value) =>
        value.Kind switch
        {
            ValueKind.Text => YamlText.Scalar(value.Text!, inFlow: true),
            ValueKind.List => $"[{string.Join(", ", value.Items.Select(Flow))}]",
            ValueKind.Map => $"{{{string.Join(", ", value.Fields.Select(field => $"{YamlText.Name(field.Key)}: {Flow(field.Value)}"))}}}",
            _ => value.Text ?? "null",
        };

    private bool WriteComment(string? description)
    {
        foreach (var line in GeneratedKeys.CommentLines(description))
            _code.Lines("# ", line);
        return !string.IsNullOrWhiteSpace(description);
    }
}
