using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Completion;

/// <summary>The entry point for completion. It determines what is expected at the cursor and calls the matching provider.</summary>
internal static class Completions
{
    /// <param name="set">The file's set.</param>
    /// <param name="manifest">The file.</param>
    /// <param name="offset">The cursor.</param>
    /// <param name="stores">Store names from the configuration, for a dialect that allows custom names.</param>
    /// <param name="connections">The names of the profiles' connections.</param>
    /// <param name="sources">The set's sources.</param>
    public static Suggestions At(
        ManifestSet set,
        Manifest manifest,
        int offset,
        IReadOnlyDictionary<string, ClientKind>? stores = null,
        IEnumerable<string>? connections = null,
        SetSources? sources = null
    )
    {
        if (CompletionSite.At(set, manifest, offset) is not { } site)
            return Suggestions.None;
        if (PathSuggestions.At(set, site) is { } paths)
            return paths;
        if (SourceSuggestions.At(sources ?? SetSources.None, site) is { } names)
            return names;
        if (site.InData || !IsAtWord(site))
            return Suggestions.None;
        return site switch
        {
            { AtName: true, BlockName: null } => new([.. TargetSuggestions.UnderKey(site), .. BlockSuggestions.Names(site)]),
            { AtName: true, BlockKind: { } block, InBlock: [] } => new([.. PropertySuggestions.Of(site, block)]),
            { AtName: true, Property.Kind: PropertyKind.Map, InBlock: [_] } => TargetSuggestions.InMap(site),
            { Property.Kind: PropertyKind.Connection } => new([.. ConnectionSuggestions.Of(site, connections ?? [])]),
            { BlockKind: { } block, InBlock: [_] } => new([.. ValueSuggestions.Of(site, block, stores)]),
            _ => Suggestions.None,
        };
    }

    /// <summary>Whether a word can be completed here: not after a space or a quote, and not in the indentation of a non-empty line.</summary>
    private static bool IsAtWord(CompletionSite site)
    {
        var text = site.Manifest.Text.Content;
        var isInIndentation =
            site.Word.Length == 0
            && !site.InFlow
            && site.AtName
            && text.AsSpan(Lexical.SkipSpaces(text, site.Offset)) is not ([] or ['\r' or '\n' or '#' or ':' or '"' or '\'', ..]);
        return !isInIndentation && !site.Typed.ContainsAny(" \t\"'");
    }
}
