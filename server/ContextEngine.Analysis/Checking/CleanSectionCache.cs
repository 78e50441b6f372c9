using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>
/// The sections of a file that had no diagnostics but <see cref="LocalReport"/>s, each with the facts that it depends on. While those facts
/// are unchanged, the section is neither compiled nor checked. A section with any other diagnostic is checked after every edit.
/// </summary>
internal sealed class CleanSectionCache
{
    private readonly Dictionary<SectionSummary, CleanSection> _sections;

    private CleanSectionCache(Dictionary<SectionSummary, CleanSection> sections) => _sections = sections;

    public static CleanSectionCache Empty { get; } = new([]);

    /// <summary>The dirty sections of the file's current version, in text order. The reports of the others are added to <paramref name="reports"/>.</summary>
    public Section[] DirtySectionsOf(int file, SetCheck check, LocalReports reports)
    {
        var manifest = check.Graph.Set.Manifests[file];
        if (_sections.Count == 0)
            return manifest.Sections;

        // Computing a key's facts compiles its section, so a dependency within the file is compared only once that section is dirty.
        var isDirty = new bool[manifest.Sections.Length];
        var deferred = new DeferredComparison?[isDirty.Length];
        Stack<Section> found = [];
        List<Section> withReports = [];
        foreach (var section in manifest.Sections)
        {
            check.Cancellation.ThrowIfCancellationRequested();
            if (!_sections.TryGetValue(section.Summary, out var cached) || MayCollide(section))
                MarkDirty(section);
            else if (cached.Reports.Length > 0)
                withReports.Add(section);
            foreach (var (facts, name) in isDirty[section.Index] ? [] : cached!.Dependencies)
            {
                if (name is not null && manifest.SectionNamed(name) is { } target)
                    deferred[target.Index] = new(section, facts, deferred[target.Index]);
                else
                    Compare(section, facts);
            }
        }
        while (found.TryPop(out var dirty))
        {
            for (var next = deferred[dirty.Index]; next is not null; next = next.Next)
                Compare(next.Section, next.Facts);
        }
        foreach (var section in withReports)
        {
            foreach (var report in isDirty[section.Index] ? [] : _sections[section.Summary].Reports)
                reports.Add(section, report);
        }
        return Array.FindAll(manifest.Sections, section => isDirty[section.Index]);

        void MarkDirty(Section section)
        {
            isDirty[section.Index] = true;
            found.Push(section);
        }

        void Compare(Section section, TargetFacts facts)
        {
            if (!isDirty[section.Index] && facts != check.FactsOf(facts.Path))
                MarkDirty(section);
        }

        bool MayCollide(Section section)
        {
            foreach (var hash in check.StoreKeys[file].HashesIn(section))
            {
                if (check.StoreKeys.IsShared(hash, file))
                    return true;
            }
            return false;
        }
    }

    /// <summary>The cache after a check: the sections that stayed clean, and the dirty ones that turned out to be cacheable.</summary>
    public CleanSectionCache AfterCheck(SetCheck check, int file, Section[] dirty, DependencyTracker tracker)
    {
        var manifest = check.Graph[file].Manifest;
        var sections = manifest.Sections;
        var nextDirty = 0;
        if (sections.Length == 1)
            return Empty;
        Dictionary<SectionSummary, CleanSection> next = new(sections.Length);
        foreach (var section in sections)
        {
            if (nextDirty == dirty.Length || dirty[nextDirty] != section)
            {
                next[section.Summary] = _sections[section.Summary];
                continue;
            }
            nextDirty++;
            // Some rules are skipped in a file with syntax errors, so its results cannot be cached.
            if (
                section.Index > 0
                && !manifest.HasSyntaxErrors
                && tracker.IsCacheable(section)
                && DependenciesOf(section, check, file) is { } dependencies
            )
                next[section.Summary] = new(dependencies, tracker.LocalReports.In(section));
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
        foreach (var (dependencies, _) in _sections.Values)
        {
            foreach (var (facts, _) in dependencies)
            {
                if (facts.File != file)
                    paths.Add(facts.Path);
            }
        }
        return [.. paths];
    }

    // Returns null if the section's result can change while its targets' facts stay the same.
    private static SectionDependency[]? DependenciesOf(Section section, SetCheck check, int file)
    {
        var top = section.Keys[0];
        Dictionary<string, SectionDependency> byPath = [];
        foreach (var placeholder in section.Placeholders)
        {
            // A short path that resolves to a child of a top-level key would resolve to a new section of that name instead.
            var node = check.Graph.Follow(file, placeholder);
            if (check.Graph.KeyAt(node) is not { } target || (placeholder.DeclaredOn == top && placeholder.Meaning == ShortMeaning.Child))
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

    private sealed record CleanSection(SectionDependency[] Dependencies, LocalReport[] Reports);

    /// <param name="Facts">The facts of a key outside the dependent section.</param>
    /// <param name="Section">The name of the section that contains the key, or null if the key is the root or in another file.</param>
    private sealed record SectionDependency(TargetFacts Facts, string? Section);

    private sealed record DeferredComparison(Section Section, TargetFacts Facts, DeferredComparison? Next);
}
