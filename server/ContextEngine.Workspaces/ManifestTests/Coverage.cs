using ContextEngine.Analysis;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>A store, a load or a default, and how often tests have used it.</summary>
internal sealed record CoverageItem(string Kind, string Key, SourceLocation Location)
{
    public int Hits { get; set; }
}

/// <summary>Counts the uses of each store, load and default of the sets under test.</summary>
internal sealed class Coverage
{
    public const string Store = "store",
        Load = "load",
        Default = "default";

    private readonly Dictionary<(string Kind, string Path, LinePosition Start), CoverageItem> _items = [];
    private readonly HashSet<Manifest> _included = [];

    /// <summary>The items of each manifest, in the order of paths and lines.</summary>
    public IEnumerable<IGrouping<string, CoverageItem>> Files =>
        _items
            .Values.OrderBy(item => item.Location.Path, StringComparer.Ordinal)
            .ThenBy(item => item.Location.Span.Start)
            .GroupBy(item => item.Location.Path);

    public void Include(ManifestSet set)
    {
        foreach (var key in set.Manifests.Where(_included.Add).SelectMany(manifest => manifest.Keys).Where(key => key.IsReachable))
        {
            if (key is { IsAlias: false, Record.Block: var store })
                Include(Store, store.DeclaredOn, store.NameSpan);
            if (key.CoveringLoad is { IsComplete: true } load)
                Include(Load, load.DeclaredOn, load.NameSpan);
            if (key.Default is not null)
                Include(Default, key, key.NameSpan);
        }
    }

    public void Add(IReadOnlyList<TraceStep> trace)
    {
        foreach (var step in trace)
        {
            var kind = step.Action switch
            {
                TraceActions.StoreRead or TraceActions.StoreWrite or TraceActions.StoreDelete => Store,
                TraceActions.Load or TraceActions.Alias => Load,
                TraceActions.Default => Default,
                _ => "",
            };
            if (step.Location is { } at && _items.TryGetValue((kind, at.File, new(at.Line - 1, at.Column - 1)), out var item))
                item.Hits++;
        }
    }

    private void Include(string kind, Key key, TextSpan span)
    {
        var location = SourceLocation.In(key.Manifest, span);
        _items.TryAdd((kind, location.Path, location.Start), new(kind, key.Path, location));
    }
}
