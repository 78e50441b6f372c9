using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>
/// The sections of a file that had nothing to report, each with the facts that it relied on. While those hold, it is neither
/// compiled nor checked. A section with a diagnostic is checked after every edit, so no diagnostic ever has to be moved.
/// </summary>
internal sealed class QuietSections
{
    private readonly Dictionary<SectionShape, Reliance[]> _reliances;

    private QuietSections(Dictionary<SectionShape, Reliance[]> reliances) => _reliances = reliances;

    public static QuietSections None { get; } = new([]);

    /// <summary>The sections of the file's present version that must be checked, in the order of the text.</summary>
    public Section[] DueIn(int file, SetCheck check)
    {
        var manifest = check.Graph.Set.Manifests[file];
        if (_reliances.Count == 0)
            return manifest.Sections;

        // To ask for facts is to compile their section, so within the file that waits until the section is due anyway.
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

    /// <summary>Those that stayed quiet, and those of a finished check that turned out to be.</summary>
    public QuietSections After(FileCheck check)
    {
        var sections = check.Manifest.Sections;
        var due = 0;
        if (sections.Length == 1)
            return None;
        Dictionary<SectionShape, Reliance[]> next = new(sections.Length);
        foreach (var section in sections)
        {
            if (due == check.Sections.Length || check.Sections[due] != section)
            {
                next[section.Shape] = _reliances[section.Shape];
                continue;
            }
            due++;
            // In a broken file, some rules hold their peace.
            if (section.Index > 0 && !check.Manifest.IsBroken && check.WasQuiet(section) && ReliancesOf(section, check) is { } reliances)
                next[section.Shape] = reliances;
        }
        return new(next);
    }

    /// <summary>Each path that leaves the file: from these sections, and from those of the check.</summary>
    public List<string> ImportsWith(FileCheck check)
    {
        HashSet<string> paths = [];
        // The first is the root, whose graph would compile all the others.
        foreach (var section in check.Sections.AsSpan(1))
            paths.UnionWith(check.Shared.Graph[check.File][section].Imports);
        foreach (var reliances in _reliances.Values)
        {
            foreach (var (facts, _) in reliances)
            {
                if (facts.File != check.File)
                    paths.Add(facts.Path);
            }
        }
        return [.. paths];
    }

    // Null where facts do not tell all that may change for it.
    private static Reliance[]? ReliancesOf(Section section, FileCheck check)
    {
        var top = section.Keys[0];
        Dictionary<string, Reliance> byPath = [];
        foreach (var placeholder in section.Placeholders)
        {
            // A short path that means a child of a top-level key would prefer a new section of that name.
            if (check.Resolve(placeholder) is not { } target || (placeholder.WrittenOn == top && placeholder.Meaning == ShortMeaning.Child))
                return null;
            if (top.Contains(target))
                continue;
            var facts = check.Shared.FactsOf(placeholder.Path);
            if (facts.IsOnCycle || facts.Outcome != LookupOutcome.Found || facts.File != check.NodeOf(target).File)
                return null;
            var isInSection = target.Manifest == check.Manifest && target.Parent is not null;
            byPath[facts.Path] = new(facts, isInSection ? check.Manifest.SectionOfKey(target.Index).Entry.Name : null);
        }
        return [.. byPath.Values];
    }

    /// <param name="Facts">Those of a key outside the section.</param>
    /// <param name="Section">The name of the section of this file that holds the key, if one does.</param>
    private sealed record Reliance(TargetFacts Facts, string? Section);

    private sealed record Waiting(Section Section, TargetFacts Facts, Waiting? Next);
}
