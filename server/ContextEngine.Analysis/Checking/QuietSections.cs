using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>
/// The sections of a file that had no diagnostics, each with the facts that it depends on. While those facts are unchanged, the section
/// is neither compiled nor checked. A section with a diagnostic is checked after every edit, so positions never need adjusting.
/// </summary>
internal sealed class QuietSections
{
    private readonly Dictionary<SectionShape, Reliance[]> _reliances;

    private QuietSections(Dictionary<SectionShape, Reliance[]> reliances) => _reliances = reliances;

    public static QuietSections None { get; } = new([]);

    /// <summary>The dirty sections of the file's current version, in text order.</summary>
    public Section[] DueIn(int file, SetCheck check)
    {
        var manifest = check.Graph.Set.Manifests[file];
        if (_reliances.Count == 0)
            return manifest.Sections;

        // Computing a key's facts compiles its section, so a dependency within the file is compared only once that section is dirty.
        var isDue = new bool[manifest.Sections.Length];
        var waiting = new Waiting?[isDue.Length];
        Stack<Section> found = [];
        foreach (var section in manifest.Sections)
        {
            check.Cancellation.ThrowIfCancellationRequested();
            if (!_reliances.TryGetValue(section.Shape, out var reliances) || MayCollide(section))
                Mark(section);
            foreach (var (facts, name) in isDue[section.Index] ? [] : reliances!)
            {
                if (name is not null && manifest.SectionNamed(name) is { } target)
                    waiting[target.Index] = new(section, facts, waiting[target.Index]);
                else
                    Compare(section, facts);
            }
        }
        while (found.TryPop(out var due))
        {
            for (var next = waiting[due.Index]; next is not null; next = next.Next)
                Compare(next.Section, next.Facts);
        }
        return Array.FindAll(manifest.Sections, section => isDue[section.Index]);

        void Mark(Section section)
        {
            isDue[section.Index] = true;
            found.Push(section);
        }

        void Compare(Section section, TargetFacts facts)
        {
            if (!isDue[section.Index] && facts != check.FactsOf(facts.Path))
                Mark(section);
        }

        bool MayCollide(Section section)
        {
            foreach (var hash in check.Addresses[file].HashesIn(section))
            {
                if (check.Addresses.IsShared(hash, file))
                    return true;
            }
            return false;
        }
    }

    /// <summary>The cache after a check: the sections that stayed clean, and the dirty ones that turned out to be cacheable.</summary>
    public QuietSections After(SetCheck check, int file, Section[] dirty, DependencyTracker tracker)
    {
        var manifest = check.Graph[file].Manifest;
        var sections = manifest.Sections;
        var nextDirty = 0;
        if (sections.Length == 1)
            return None;
        Dictionary<SectionShape, Reliance[]> next = new(sections.Length);
        foreach (var section in sections)
        {
            if (nextDirty == dirty.Length || dirty[nextDirty] != section)
            {
                next[section.Shape] = _reliances[section.Shape];
                continue;
            }
            nextDirty++;
            // Some rules are skipped in a file with syntax errors, so its results cannot be cached.
            if (section.Index > 0 && !manifest.IsBroken && tracker.IsCacheable(section) && ReliancesOf(section, check, file) is { } reliances)
                next[section.Shape] = reliances;
        }
        return new(next);
    }

    /// <summary>The paths into other files that the cached sections and the dirty sections use.</summary>
    public List<string> ImportsWith(FileGraph graph, int file, Section[] dirty)
    {
        HashSet<string> paths = [];
        // Skip the root section, because building its graph would compile all the others.
        foreach (var section in dirty.AsSpan(1))
            paths.UnionWith(graph[section].Imports);
        foreach (var reliances in _reliances.Values)
        {
            foreach (var (facts, _) in reliances)
            {
                if (facts.File != file)
                    paths.Add(facts.Path);
            }
        }
        return [.. paths];
    }

    // Returns null if the section's result can change while its targets' facts stay the same.
    private static Reliance[]? ReliancesOf(Section section, SetCheck check, int file)
    {
        var top = section.Keys[0];
        Dictionary<string, Reliance> byPath = [];
        foreach (var placeholder in section.Placeholders)
        {
            // A short path that resolves to a child of a top-level key would resolve to a new section of that name instead.
            var node = check.Graph.Follow(file, placeholder);
            if (check.Graph.KeyAt(node) is not { } target || (placeholder.WrittenOn == top && placeholder.Meaning == ShortMeaning.Child))
                return null;
            if (top.Contains(target))
                continue;
            var facts = check.FactsOf(placeholder.Path);
            if (facts.IsOnCycle || facts.Outcome != LookupOutcome.Found || facts.File != node.File)
                return null;
            var isInSection = node.File == file && target.Parent is not null;
            byPath[facts.Path] = new(facts, isInSection ? target.Manifest.SectionOfKey(target.Index).Entry.Name : null);
        }
        return [.. byPath.Values];
    }

    /// <param name="Facts">The facts of a key outside the dependent section.</param>
    /// <param name="Section">The name of the section that contains the key, or null if the key is the root or in another file.</param>
    private sealed record Reliance(TargetFacts Facts, string? Section);

    private sealed record Waiting(Section Section, TargetFacts Facts, Waiting? Next);
}
