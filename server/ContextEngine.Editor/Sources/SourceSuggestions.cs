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
        if (site is not { BlockKind: BlockKind.Load, Effective: { } load })
            return null;
        return load.Client switch
        {
            ClientKind.Db => DatabaseSuggestions.At(sources, site, load),
            _ => null,
        };
    }
}
