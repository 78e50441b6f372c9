using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>Distinguishes manifests from other YAML files by looking for blocks such as <c>_load</c>.</summary>
internal static class ManifestDetector
{
    /// <summary>Whether a text may contain a block. This scan is much cheaper than parsing, and rules out most other YAML.</summary>
    public static bool MayContainBlock(string text)
    {
        for (var at = text.IndexOf('_'); at >= 0; at = text.IndexOf('_', at + 1))
        {
            if (at > 0 && !char.IsWhiteSpace(text[at - 1]) && text[at - 1] is not ('{' or ',' or '"' or '\''))
                continue;
            var end = at + 1;
            while (end < text.Length && char.IsAsciiLetter(text[end]))
                end++;
            if (text.AsSpan(end).TrimStart("\"' ") is not [':', .. var content] || IsInComment(text, at))
                continue;
            if (IsBlock(text[at..end]) || StartsWithClient(content.TrimStart(" \t\r\n{")))
                return true;
        }
        return false;
    }

    /// <summary>Whether a file that passed <see cref="MayContainBlock"/> has a real block, and not just a block name in a string or list.</summary>
    public static bool IsManifest(Manifest manifest)
    {
        if (manifest.Counts.Blocks > 0)
            return true;
        foreach (var (_, entry) in manifest.UnknownBlocks)
        {
            if (IsBlock(entry.Name) || IsMisspelled(entry))
                return true;
        }
        // The block may be in the part that could not be parsed, unless this looks like a Kubernetes, CI or Compose file.
        return manifest.Syntax.Errors.Any(problem => problem.Kind is SyntaxErrorKind.YamlSyntax or SyntaxErrorKind.LimitExceeded)
            && !manifest.Root.Children.Any(key =>
                key.Name is "apiVersion" or "jobs" or "services" && key.Entry.Value is not YamlScalar { IsNull: true }
            );
    }

    /// <summary>Whether a file that had a block before an edit looks as if a block is being typed.</summary>
    public static bool HasIncompleteBlock(Manifest manifest) =>
        manifest.HasSyntaxErrors
        || manifest.UnknownBlocks.Length > 0
        || manifest.Keys.Any(key => key.Entry.Value is YamlScalar { Value: ['_', ..] } || key.Name is "client" or "store");

    private static bool IsBlock(string name) => (Dialect.State.BlockNamed(name) ?? Dialect.Context.BlockNamed(name)) is not null;

    private static bool IsMisspelled(YamlEntry entry) =>
        entry.Value is YamlMapping { Entries: [{ Name: "client" or "store", Value: YamlScalar client }, ..] }
        && Dialect.Context.ClientNamed(client.Value, null) != ClientKind.Unknown;

    private static bool StartsWithClient(ReadOnlySpan<char> text) =>
        text.StartsWith("client:", StringComparison.Ordinal) || text.StartsWith("store:", StringComparison.Ordinal);

    private static bool IsInComment(string text, int at) => text.AsSpan(0, at).TrimEnd(" \t") is [.., '#'];
}
