using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>The diagnostic codes that <c># context-engine: ignore[code, code]</c> comments suppress, by line.</summary>
internal sealed class IgnoreComments
{
    private const string Prefix = "context-engine:";

    private readonly SourceText _text;
    private readonly Dictionary<int, HashSet<string>> _codesByLine = [];

    public IgnoreComments(SyntaxTree tree)
    {
        _text = tree.Text;
        if (!_text.Content.Contains(Prefix, StringComparison.Ordinal))
            return;
        foreach (var comment in tree.Comments)
        {
            if (CodesIn(_text[comment]) is not { } codes)
                continue;
            var line = _text.LineOf(comment.Start);
            // Consecutive ignore comments accumulate, so they share one set.
            if (!_codesByLine.TryGetValue(line, out var suppressed))
                _codesByLine[line] = suppressed = [];
            suppressed.UnionWith(codes);
            if (_text[new(_text.LineSpan(line).Start, comment.Start)].IsWhiteSpace())
                _codesByLine[line + 1] = suppressed;
        }
    }

    public bool Suppresses(string code, int offset) =>
        _codesByLine.Count > 0 && _codesByLine.TryGetValue(_text.LineOf(offset), out var codes) && codes.Contains(code);

    private static string[]? CodesIn(ReadOnlySpan<char> comment)
    {
        var at = comment.IndexOf(Prefix, StringComparison.Ordinal);
        if (at < 0 || comment[..at].TrimEnd() is not [.., '#'])
            return null;
        var rest = comment[(at + Prefix.Length)..].TrimStart();
        if (!rest.StartsWith("ignore", StringComparison.Ordinal) || rest["ignore".Length..].TrimStart() is not ['[', .. var list])
            return null;
        return list.IndexOf(']') is var end and >= 0
            ? list[..end].ToString().Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            : null;
    }
}
