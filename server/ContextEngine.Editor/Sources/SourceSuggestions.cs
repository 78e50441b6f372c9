using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Completion;
using ContextEngine.Editor.Databases;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Editor.Sources;

/// <summary>Completes the names that a load's source defines, such as columns, API paths, files and variables.</summary>
internal static class SourceSuggestions
{
    /// <summary>Returns null if no such name is expected at the cursor.</summary>
    public static Suggestions? At(SetSources sources, CompletionSite site)
    {
        var kind = site is { AtName: false, InData: false } && !site.Typed.ContainsAny(" \t\"'") ? site.Property?.Kind : null;
        if (kind == PropertyKind.Url && site is { InBlock: [_], Effective.Client: ClientKind.Http })
            return NameSuggestions.Urls(sources, site, needsGet: site.BlockKind == BlockKind.Load);
        if (site is not { BlockKind: BlockKind.Load, Effective: { } load })
            return null;
        var isMapSource = (kind, site.InBlock) is (PropertyKind.Map, [_, _]) or (PropertyKind.Pick, [_]);
        return load.Client switch
        {
            ClientKind.Db => DatabaseSuggestions.At(sources, site, load),
            ClientKind.Env when isMapSource => NameSuggestions.Variables(sources, site),
            ClientKind.Http or ClientKind.File when isMapSource => NameSuggestions.Fields(sources, site, load),
            ClientKind.File when kind == PropertyKind.Key && site.InBlock is [_] => NameSuggestions.Files(sources, site),
            _ => null,
        };
    }
}
