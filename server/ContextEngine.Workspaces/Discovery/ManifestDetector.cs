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
            if ((IsBlock(text[at..end]) && MayStartBlockValue(content)) || StartsWithClient(content.TrimStart(" \t\r\n{")))
                return true;
        }
        return false;
    }

    /// <summary>Whether a file that passed <see cref="MayContainBlock"/> has a real block, and not just a block name in a string or list.</summary>
    public static bool IsManifest(Manifest manifest)
    {
        // A malformed block is a syntax error, so the blocks of a valid file need not be compiled to be looked at.
        if (manifest.Counts.Blocks > 0 && (!manifest.HasSyntaxErrors || HasRealBlock(manifest)))
            return true;
        foreach (var (_, entry) in manifest.UnknownBlocks)
        {
            if ((IsBlock(entry.Name) && IsBlockValue(entry.Value)) || IsMisspelled(entry))
                return true;
        }
        // The block may be in the part that could not be parsed, unless this looks like a Kubernetes, CI or Compose file.
        return manifest.Syntax.Errors.Any(problem => problem.Kind is SyntaxErrorKind.YamlSyntax or SyntaxErrorKind.LimitExceeded)
            && !HasTopLevelKey(manifest, "apiVersion", "jobs", "services");
    }

    /// <summary>Whether a file without blocks looks like a manifest that has only defaults, and not like the file of another tool.</summary>
    public static bool IsFileOfDefaults(Manifest manifest, ManifestSet set) =>
        manifest is { HasSyntaxErrors: false, UnknownBlocks: [], Root.ChildCount: > 0 }
        && !IsOfAnotherTool(manifest)
        && manifest.Placeholders.All(placeholder => set.Resolve(placeholder) is not null);

    /// <summary>Whether a file has a top-level key of a well-known format, such as Compose or OpenAPI.</summary>
    public static bool IsOfAnotherTool(Manifest manifest) =>
        HasTopLevelKey(
            manifest,
            "apiVersion",
            "jobs",
            "services",
            "openapi",
            "swagger",
            "lockfileVersion",
            "stages",
            "steps",
            "pipelines",
            "repos",
            "site_name",
            "spring",
            "packages",
            "dependencies"
        );

    /// <summary>Whether a file that had a block before an edit looks as if a block is being typed.</summary>
    public static bool HasIncompleteBlock(Manifest manifest) =>
        manifest.HasSyntaxErrors
        || manifest.UnknownBlocks.Length > 0
        || manifest.Keys.Any(key => key.Entry.Value is YamlScalar { Value: ['_', ..] } || key.Name is "client" or "store");

    private static bool IsBlock(string name) => (Dialect.State.BlockNamed(name) ?? Dialect.Context.BlockNamed(name)) is not null;

    private static bool HasTopLevelKey(Manifest manifest, params string[] names) =>
        manifest.Syntax.Root.Entries.Any(entry => names.Contains(entry.Name) && !entry.Value.IsNull);

    private static bool HasRealBlock(Manifest manifest) =>
        manifest.Sections.Any(section => section.Summary.Counts.Blocks > 0 && section.Blocks.Any(block => IsBlockValue(block.Entry.Value)));

    /// <summary>Whether a value was meant as a block. <c>_store: KVS</c> was, but not <c>_state: present</c> in an Ansible file.</summary>
    private static bool IsBlockValue(YamlNode value) =>
        value switch
        {
            YamlScalar scalar => scalar.IsNull || IsShorthand(scalar.Value),
            YamlSequence list => list.Items is [YamlMapping { Entries: [{ Name: "client" or "store" }, ..] }, ..],
            _ => true,
        };

    /// <summary>The test of <see cref="IsBlockValue"/> for the unparsed text after a colon.</summary>
    private static bool MayStartBlockValue(ReadOnlySpan<char> text)
    {
        text = text.TrimStart(" \t\u3000\u00A0");
        if (text is [] or ['\r' or '\n' or '#' or '{' or '[' or '&' or '*' or '~' or ',' or '}', ..] or ['!', '!', ..])
            return true;
        text = text.TrimStart("\"'");
        var word = text[..Lexical.NameEnd(text, 0)].ToString();
        return word is "null" or "Null" or "NULL" or "client" or "store" or "type" or "default" || IsShorthand(word);
    }

    private static bool IsShorthand(string word) =>
        Dialect.Context.ClientNamed(word, null) != ClientKind.Unknown || Vocabulary.TypeNamed(word) is not null;

    private static bool IsMisspelled(YamlEntry entry) =>
        entry.Value is YamlMapping { Entries: [{ Name: "client" or "store", Value: YamlScalar client }, ..] }
        && Dialect.Context.ClientNamed(client.Value, null) != ClientKind.Unknown;

    private static bool StartsWithClient(ReadOnlySpan<char> text) =>
        text.StartsWith("client:", StringComparison.Ordinal) || text.StartsWith("store:", StringComparison.Ordinal);

    private static bool IsInComment(string text, int at) => text.AsSpan(0, at).TrimEnd(" \t") is [.., '#'];
}
