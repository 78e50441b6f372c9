using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.KeyUses;

/// <summary>One segment of a key use, and the key that it names.</summary>
internal sealed record UseSegment(LinkedFile In, KeyUse Use, ManifestSet Set, Key Key, TextSpan Span)
{
    /// <summary>Whether this is the end of the path, so that the use is of this key and not of one under it.</summary>
    public bool IsLast => Span.End == Use.Span.End;
}

/// <summary>A file with key uses, and the sets in which they are looked up. A path is valid if any of the sets has it.</summary>
/// <param name="File">The uses.</param>
/// <param name="Sets">The sets. There is at least one.</param>
/// <param name="Options">The rule levels and the date for the file's diagnostics.</param>
internal sealed record LinkedFile(KeyUseFile File, IReadOnlyList<ManifestSet> Sets, AnalysisOptions Options)
{
    /// <summary>Whether a set's folder has a YAML file of this name that is not known to be a manifest. The engine would still read it.</summary>
    public Func<string, bool> IsOtherYamlFile { get; init; } = _ => false;

    /// <summary>Whether the use is probably meant as a key even if no set has its first segment.</summary>
    public bool IsLikely(KeyUse use) =>
        use.Evidence >= UseEvidence.StateReceiver
        || (use.Evidence == UseEvidence.ContextReceiver && Sets.Any(set => !set.Dialect.KeysStartWithFileName));

    /// <summary>The lookup in the set that has the key, or else in the one that has most of its path.</summary>
    public (ManifestSet Set, Lookup Lookup) Find(KeyUse use)
    {
        var best = (Set: Sets[0], Lookup: Find(Sets[0], use));
        for (var i = 1; i < Sets.Count && best.Lookup.Key is null; i++)
        {
            var lookup = Find(Sets[i], use);
            if (lookup.Key is not null || (lookup.Reached?.Path.Length ?? -1) > (best.Lookup.Reached?.Path.Length ?? -1))
                best = (Sets[i], lookup);
        }
        return best;
    }

    /// <summary>The segments of a use that name keys of one set. There are none if only another set has the whole path.</summary>
    public IEnumerable<UseSegment> SegmentsIn(ManifestSet set, KeyUse use)
    {
        var lookup = Find(set, use);
        if (lookup.Key is null && Sets.Count > 1 && Find(use).Lookup.Key is not null)
            yield break;
        for (var key = lookup.Reached; key is { Path.Length: > 0 }; key = key.Parent)
        {
            var end = use.Start + key.Path.Length;
            yield return new(this, use, set, key, new(end - key.Name.Length, end));
        }
    }

    /// <summary>The segments of all uses that name a key of the manifest.</summary>
    public IEnumerable<UseSegment> SegmentsIn(ManifestSet set, Manifest manifest)
    {
        if (!Sets.Contains(set))
            return [];
        return File
            .Uses.Where(use => use.Path.StartsWith(manifest.Root.Path, StringComparison.Ordinal))
            .SelectMany(use => SegmentsIn(set, use))
            .Where(segment => segment.Key.Manifest == manifest);
    }

    public KeyUse? UseAt(int offset) =>
        Array.FindIndex(File.Uses, use => use.Span.Touches(offset)) is var index and >= 0 ? File.Uses[index] : null;

    public UseSegment? SegmentAt(int offset) =>
        UseAt(offset) is { } use ? SegmentsIn(Find(use).Set, use).FirstOrDefault(segment => segment.Span.Touches(offset)) : null;

    // Django's `context.get("request")` does not ask for the whole of request.yml.
    private Lookup Find(ManifestSet set, KeyUse use) =>
        set.Dialect.KeysStartWithFileName && !use.Path.Contains('.') && !IsLikely(use)
            ? new(LookupOutcome.UnknownFile, null)
            : set.Find(use.Path);
}
