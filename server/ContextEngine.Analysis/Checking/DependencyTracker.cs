using ContextEngine.Analysis.Graph;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>
/// Records what the rules read while they check one file, which decides when the file and its sections are checked again.
/// Rules never see this class: the accessors of <see cref="FileCheck"/> call it.
/// </summary>
internal sealed class DependencyTracker(SetGraph graph, Manifest manifest)
{
    private const int MaxReachableFiles = 64;

    private readonly HashSet<Section> _uncacheable = [];
    private HashSet<int>? _files = [];
    private bool _hasReachableFiles;

    /// <summary>The section that the current rule is iterating over, if any.</summary>
    public Section? CurrentSection { get; set; }

    /// <summary>The indexes of the other files that were read. Null means all files.</summary>
    public int[]? Files => _files is null ? null : [.. _files];

    public SourceError[] SourceErrors { get; private set; } = [];

    public LocalReports LocalReports { get; } = new(manifest.Sections);

    /// <summary>Whether a rule searched the set, so that its result depends on files that no path from this file leads to.</summary>
    public bool HasSearchedSet { get; set; }

    /// <summary>Whether the rules made only local reports in the section, and read nothing outside it but <see cref="TargetFacts"/>.</summary>
    public bool IsCacheable(Section section) => !_uncacheable.Contains(section);

    /// <summary>Makes the current section dirty whenever its file is checked.</summary>
    public void MarkUncacheable()
    {
        if (CurrentSection is not null)
            _uncacheable.Add(CurrentSection);
    }

    /// <summary>Records a dependency on a file: on its text, and on the facts of the keys that its placeholders name.</summary>
    public Manifest Track(Manifest other)
    {
        MarkUncacheable();
        if (other != manifest)
            _files?.Add(graph.FileOf(other));
        return other;
    }

    /// <summary>Records a dependency on the key's file, unless the key is in the current section.</summary>
    public Key Track(Key key)
    {
        if (key.Manifest != manifest || manifest.SectionOfKey(key.Index) != CurrentSection)
            Track(key.Manifest);
        return key;
    }

    /// <summary>Records a source file that cannot be used. The section stays dirty, so that the error lasts exactly as long as its use.</summary>
    public void Track(SourceError error)
    {
        MarkUncacheable();
        if (!SourceErrors.Contains(error))
            SourceErrors = [.. SourceErrors, error];
    }

    /// <summary>Records that an edit to any file may change the result.</summary>
    public void TrackAllFiles()
    {
        MarkUncacheable();
        _files = null;
        HasSearchedSet = true;
    }

    /// <summary>Records a dependency on every file that this file's placeholders lead to, directly or not.</summary>
    public void TrackReachableFiles()
    {
        MarkUncacheable();
        if (_hasReachableFiles)
            return;
        _hasReachableFiles = true;
        List<Manifest> reached = [manifest];
        for (var i = 0; i < reached.Count; i++)
        {
            foreach (var path in graph[graph.FileOf(reached[i])].Imports)
            {
                if (graph.Set.Named(path.Split('.', 2)[0]) is not { } named || reached.Contains(named))
                    continue;
                if (reached.Count == MaxReachableFiles)
                {
                    TrackAllFiles();
                    return;
                }
                reached.Add(Track(named));
            }
        }
    }
}
