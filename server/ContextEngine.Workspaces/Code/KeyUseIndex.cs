using ContextEngine.Analysis.KeyUses;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Code;

/// <summary>The files of a snapshot that use keys but are not manifests, each with its sets. Unsaved text overrides the disk.</summary>
internal sealed class KeyUseIndex
{
    public const string NoCodeListed = $"{Configuration.FileName} lists no `code` to search";

    private readonly Link[] _links;

    public KeyUseIndex(Snapshot snapshot, Func<CodeSettings, CodeTree> treeOf)
    {
        Snapshot = snapshot;
        List<Link> links = [];
        foreach (var configuration in snapshot.Configurations)
        {
            if (configuration.Code is { Folders: [_, ..] } code && SetsOf(snapshot, configuration) is [_, ..] sets)
                links.Add(new(configuration, treeOf(code), sets));
        }
        _links = [.. links];
    }

    public Snapshot Snapshot { get; }

    /// <summary>Whether test files are left out. On the command line only <c>test</c> reads them.</summary>
    public bool IsCodeOnly { get; init; }

    public bool IsTruncated => Array.Exists(_links, link => link.Tree.IsTruncated);

    /// <summary>All files with uses, sorted by path.</summary>
    public IReadOnlyList<LinkedFile> Files =>
        field ??= [
            .. _links
                .SelectMany(link => link.Tree.PathsWithUses)
                .Concat(Snapshot.Tests.Select(test => test.Path))
                .Union(Snapshot.Buffers.Keys, CanonicalPath.Comparer)
                .Order(StringComparer.Ordinal)
                .Select(FileAt)
                .OfType<LinkedFile>(),
        ];

    /// <summary>The sets that a configuration applies to or lists. Several applications can list the same manifests.</summary>
    public static WorkspaceSet[] SetsOf(Snapshot snapshot, Configuration configuration) =>
        [
            .. snapshot.Sets.Where(set =>
                set.Configuration == configuration
                || Array.Exists(set.Manifests.Manifests, manifest => configuration.Lists(set.Folder, manifest.Path) == true)
            ),
        ];

    /// <summary>The file at a path, or null if it has no uses.</summary>
    public LinkedFile? FileAt(string path)
    {
        if (!IsCodeOnly && FolderListing.IsTestFile(path))
            return Array.Find(Snapshot.Tests, test => CanonicalPath.Same(test.Path, path))?.LinkedIn(Snapshot);
        LinkedFile? linked = null;
        foreach (var link in _links)
        {
            if (link.Tree.UsesIn(path, Snapshot.Buffers.GetValueOrDefault(path)?.Text) is not { } uses)
                continue;
            linked = linked is null
                ? new(uses, link.Manifests, link.Options) { IsOtherYamlFile = link.HasYamlFile }
                : linked with
                {
                    Sets = [.. linked.Sets.Union(link.Manifests)],
                };
        }
        return linked;
    }

    public WorkspaceSet WorkspaceSetOf(ManifestSet set) => Snapshot.Sets.First(each => each.Manifests == set);

    /// <summary>The segments of all uses that name a key of the manifest.</summary>
    public IEnumerable<UseSegment> SegmentsIn(ManifestSet set, Manifest manifest) =>
        Files.SelectMany(file => file.SegmentsIn(set, manifest));

    /// <summary>Why an application may use keys of the set that were not found, as a clause. Null if there is no such reason.</summary>
    public string? WhyIncomplete(ManifestSet set) =>
        Array.FindAll(_links, link => link.Manifests.Contains(set)) is [_, ..] links
            ? links.Select(link => link.Tree.WhyIncomplete).FirstOrDefault(whyIncomplete => whyIncomplete is not null)
            : NoCodeListed;

    private sealed class Link(Configuration configuration, CodeTree tree, WorkspaceSet[] sets)
    {
        public CodeTree Tree { get; } = tree;

        public ManifestSet[] Manifests { get; } = Array.ConvertAll(sets, set => set.Manifests);

        public Analysis.AnalysisOptions Options { get; } = configuration.AnalysisOptions with { Today = sets[0].AnalysisOptions.Today };

        private HashSet<string?> YamlNames =>
            field ??= [
                .. sets.Where(set => set.Manifests.Dialect.KeysStartWithFileName)
                    .SelectMany(set => FolderListing.Of(set.Folder).YamlFiles)
                    .Select(path => Manifest.NameOf(Path.GetFileName(path))),
            ];

        public bool HasYamlFile(string name) => YamlNames.Contains(name);
    }
}
