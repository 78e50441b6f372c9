using ContextEngine.Analysis.KeyUses;

namespace ContextEngine.Analysis.Code;

/// <summary>Decides by its name whether the receiver of a call may be the engine.</summary>
internal static class Receivers
{
    private static readonly string[] Words = ["state", "context", "ctx"];

    /// <summary>Objects of well-known frameworks whose keys often have dots. Compared without case and underscores.</summary>
    private static readonly string[] OtherLibraries =
    [
        "globalState",
        "workspaceState",
        "sessionState",
        "modelState",
        "viewState",
        "formState",
        "httpContext",
        "dbContext",
    ];

    /// <summary>Whether a text contains a receiver's name at all. This is much cheaper than reading its tokens.</summary>
    public static bool MayBeIn(string text, IReadOnlyList<string> configured) =>
        Words.Concat(configured).Any(word => text.AsSpan().Contains(Bare(word), StringComparison.OrdinalIgnoreCase));

    public static UseEvidence? EvidenceOf(ReadOnlySpan<char> written, IReadOnlyList<string> configured)
    {
        var name = Bare(written).ToString();
        if (Is("state") || configured.Any(Is))
            return UseEvidence.StateReceiver;
        if (Is("context"))
            return UseEvidence.ContextReceiver;
        return
            Array.Exists(Words, word => HasWord(name, word))
            && !OtherLibraries.Contains(name.Replace("_", ""), StringComparer.OrdinalIgnoreCase)
            ? UseEvidence.SimilarReceiver
            : null;

        bool Is(string other) => Bare(other).Equals(name, StringComparison.OrdinalIgnoreCase);
    }

    private static ReadOnlySpan<char> Bare(ReadOnlySpan<char> name) => name.Trim("_$");

    /// <summary>Whether the name has the word in camel case or snake case. <c>statement</c> and <c>estate</c> do not.</summary>
    private static bool HasWord(string name, string word)
    {
        var start = name.LastIndexOf(word, StringComparison.OrdinalIgnoreCase);
        return start >= 0 && IsBoundary(start) && IsBoundary(start + word.Length);

        bool IsBoundary(int at) =>
            at == 0
            || at == name.Length
            || !char.IsLetter(name[at - 1])
            || !char.IsLetter(name[at])
            || (char.IsLower(name[at - 1]) && char.IsUpper(name[at]));
    }
}
