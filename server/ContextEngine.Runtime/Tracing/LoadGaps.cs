using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Engine;

namespace ContextEngine.Runtime.Tracing;

/// <summary>Records what a load did not find, for its trace step. It exists only while tracing is on.</summary>
internal sealed class LoadGaps(Block load)
{
    private MapEntry[] _entries = [];

    /// <summary>Why the load found nothing at all, if it did not.</summary>
    public string? NotFound { get; set; }

    /// <summary>Records the sources of the load's map that none of the rows has. A field that only some rows lack is optional.</summary>
    public void Compare(IReadOnlyList<Value> rows)
    {
        if (rows.Count > 0 && load.RowMap is { } map)
            _entries = Array.FindAll(map.Entries, entry => rows.All(row => Mapping.Pick(row, entry.Source) is null));
    }

    /// <summary>Describes the gaps, given the key under which the trace lists the load. Returns null if there are none.</summary>
    public List<MissingValue>? Describe(Key listed, Masker masker)
    {
        // Without a default, a load that finds nothing is an error, which says so itself.
        if (NotFound is not null)
            return listed.Default is null ? null : [Missing(listed.Path, $"{masker.Scrub(NotFound)} The default is used.", true)];
        return _entries.Length == 0 ? null : [.. _entries.Select(Describe)];
    }

    private MissingValue Describe(MapEntry entry)
    {
        var owner = load.RowMap!.Owner;
        if (load.IsMany)
            return Missing(owner.Path, $"No element has a field `{entry.Source}`, so it is null in each.", false);
        var names = entry.Target.Split('.', StringSplitOptions.RemoveEmptyEntries);
        var hasDefault = names.Aggregate((Key?)owner, (key, name) => key?.Child(name))?.Default is not null;
        var cause = load.Client switch
        {
            ClientKind.Env => $"The variable `{entry.Source}` is not set",
            ClientKind.Http => $"The response has no field `{entry.Source}`",
            ClientKind.File => $"The file has no field `{entry.Source}`",
            _ => $"The value has no field `{entry.Source}`",
        };
        var consequence = hasDefault ? "the default is used" : "the key is null";
        return Missing(string.Join('.', [owner.Path, .. names]), $"{cause}, so {consequence}.", hasDefault);
    }

    private MissingValue Missing(string key, string message, bool hasDefault) =>
        new()
        {
            Key = key,
            Message = message,
            IsWarning = !hasDefault || load.Client is not (ClientKind.Env or ClientKind.InMemory),
        };
}
