using ContextEngine.Editor;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>Writes scaffolded keys as a manifest. Fields that cannot be keys are skipped with a warning.</summary>
internal sealed class DraftWriter(TextWriter output, int mostLevels, Action<string> warn)
{
    /// <summary>Leaves room for a parent key, a <c>_state</c> block and a default within a manifest's nesting limit.</summary>
    public const int MostLevels = 48;

    /// <summary>A key takes about eight of the million nodes that a manifest may have.</summary>
    public const int MostKeys = 100_000;

    private const int MostLevelsInDefault = 8;

    // YAML limits a mapping key to 1,024 characters, including quotes and escapes.
    private const int LongestName = 1000;

    private readonly CodeWriter _code = new(output, "  ");

    /// <summary>Writes the manifest. The root's description becomes the header comment, and its children the top-level keys.</summary>
    public void Write(Draft root)
    {
        if (CountKeys(root, mostLevels) > MostKeys)
            throw new GeneratorException(
                "There are too many keys for one manifest.",
                "Select a part with `--pointer`, or fewer levels with `--depth`."
            );
        var children = Writable(root, []);
        if (children.Length == 0)
            throw new GeneratorException("None of the fields can be a key.", "Pass `--key NAME` to generate a single key for the whole value.");
        if (WriteComment(root.Description))
            _code.Line();
        WriteChildren(children, root with { Deprecation = null }, [], isInSecret: root.IsSecret);
    }

    /// <summary>The reason why a name is not a valid key name, or null if it is valid.</summary>
    public static string? FaultOf(string name) =>
        name switch
        {
            "" => "is empty",
            ['_', ..] => "starts with `_`, which is reserved for blocks",
            _ when YamlText.Name(name).Length > LongestName => "is too long",
            _ => null,
        };

    private static int CountKeys(Draft draft, int levels) =>
        levels == 0 ? 0 : draft.Children.Values.Sum(child => 1 + CountKeys(child, levels - 1));

    private KeyValuePair<string, Draft>[] Writable(Draft draft, string[] path)
    {
        if (path.Length >= mostLevels)
            return [];
        foreach (var name in draft.Children.Keys.Where(name => FaultOf(name) is not null))
            warn($"The name of `{Phrases.Shorten(string.Join('.', [.. path, name]), 120)}` {FaultOf(name)}, so the field was skipped.");
        return [.. draft.Children.Where(child => FaultOf(child.Key) is null)];
    }

    private void WriteChildren(KeyValuePair<string, Draft>[] children, Draft parent, string[] path, bool isInSecret)
    {
        void Write(KeyValuePair<string, Draft> child) =>
            WriteKey(child.Value, parent, [.. path, child.Key], isInSecret || child.Value.IsSecret || Secrets.IsSecretName(child.Key));

        if (path is [] && Array.Exists(children, child => child.Value.Children.Count > 0))
            _code.Apart(children, Write);
        else
            Array.ForEach(children, Write);
    }

    private void WriteKey(Draft draft, Draft parent, string[] path, bool isSecret)
    {
        var children = Writable(draft, path);
        WriteComment(draft.Description);
        _code.Line($"{YamlText.Name(path[^1])}:");
        _code.Indented(() =>
        {
            if (Facts(draft, parent, isLeaf: children.Length == 0, isSecret).ToArray() is [_, ..] facts)
                _code.Line($"_state: {{ {string.Join(", ", facts)} }}");
            Array.ForEach(draft.Blocks, _code.Line);
            if (draft.Blocks.Length > 0 && children.Length > 0)
                _code.Line();
            WriteChildren(children, draft with { Deprecation = draft.Deprecation ?? parent.Deprecation }, path, isSecret);
        });
    }

    private static IEnumerable<string> Facts(Draft draft, Draft parent, bool isLeaf, bool isSecret)
    {
        if (isLeaf && draft.Type is not null)
            yield return $"type: {draft.Type}";
        if (
            isLeaf
            && !isSecret
            && draft.Default is { Kind: not ValueKind.Null, Depth: <= MostLevelsInDefault } value
            && IsFitToWrite(value)
        )
            yield return $"default: {Flow(value)}";
        if (draft.IsSecret)
            yield return "secret: true";
        if (draft.Deprecation is { } reason && reason != parent.Deprecation)
            yield return $"deprecated: {(reason is "" or KeyNotes.NoReason ? "true" : YamlText.Scalar(WithoutPlaceholders(Secrets.MaskUrls(reason)), inFlow: true))}";
    }

    // The manifest language has no way to escape the start of a placeholder.
    private static string WithoutPlaceholders(string text) => text.Replace("${", "$ {").Replace("$<", "$ <");

    private static bool IsFitToWrite(Value value) =>
        value.Text is { } text
            ? WithoutPlaceholders(text) == text && Secrets.InUrls(text).Count == 0
            : value.Items.All(IsFitToWrite)
                && value.Fields.All(field => FaultOf(field.Key) is null && !Secrets.IsSecretHeader(field.Key) && IsFitToWrite(field.Value));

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
        if (string.IsNullOrWhiteSpace(description))
            return false;
        foreach (var written in Secrets.MaskUrls(description).Trim().ReplaceLineEndings("\n").Split('\n'))
        {
            var line = string.Concat(written.Select(character => YamlText.NeedsEscape(character) ? ' ' : character)).Trim();
            // Capitalize a line that looks like a directive, so that it is read as an ordinary comment.
            _code.Lines("# ", KeyComments.IsDirective(line) ? char.ToUpperInvariant(line[0]) + line[1..] : line);
        }
        return true;
    }
}
