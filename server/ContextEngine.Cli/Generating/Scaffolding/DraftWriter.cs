using ContextEngine.Cli.Shell;
using ContextEngine.Editor;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Cli.Generating.Scaffolding;

/// <summary>Writes drafts as a manifest. What no manifest can hold is left out, with a warning.</summary>
internal sealed class DraftWriter(TextWriter output, int mostLevels, Action<string> warn)
{
    /// <summary>With a key above them, a <c>_state</c> and a default, so many levels stay within a manifest's limit.</summary>
    public const int MostLevels = 48;

    /// <summary>A key takes about eight of the million nodes that a manifest may have.</summary>
    public const int MostKeys = 100_000;

    private const int MostLevelsInDefault = 8;

    // YAML allows 1,024 characters for a name as it is written.
    private const int LongestName = 1000;

    private readonly CodeWriter _code = new(output, "  ");

    /// <summary>The root is the file: its description comes first, and its children are the file's keys.</summary>
    public void Write(Draft root)
    {
        if (CountKeys(root, mostLevels) > MostKeys)
            throw new UsageException(
                "There are too many keys for one manifest.",
                "Take a part with `--pointer`, or fewer levels with `--depth`."
            );
        var children = Writable(root, []);
        if (children.Length == 0)
            throw new UsageException("None of the fields can be a key.", "Pass `--key NAME` to make one key of the whole.");
        if (WriteComment(root.Description))
            _code.Line();
        WriteChildren(children, root with { Deprecation = null }, [], isInSecret: root.IsSecret);
    }

    /// <summary>Why a name cannot be a key's, if it cannot.</summary>
    public static string? FaultOf(string name) =>
        name is "" ? "is empty"
        : name is ['_', ..] ? "starts with `_`, as only a block's does"
        : YamlText.Name(name).Length > LongestName ? "is too long"
        : null;

    private static int CountKeys(Draft draft, int levels) =>
        levels == 0 ? 0 : draft.Children.Values.Sum(child => 1 + CountKeys(child, levels - 1));

    private KeyValuePair<string, Draft>[] Writable(Draft draft, string[] path)
    {
        if (path.Length >= mostLevels)
            return [];
        foreach (var name in draft.Children.Keys.Where(name => FaultOf(name) is not null))
            warn($"`{Phrases.Shorten(string.Join('.', [.. path, name]), 120)}` is left out, as its name {FaultOf(name)}.");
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

    // The language has no escape for these.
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
            // With a capital, a line that would address a tool is only text.
            _code.Lines("# ", KeyComments.IsDirective(line) ? char.ToUpperInvariant(line[0]) + line[1..] : line);
        }
        return true;
    }
}
