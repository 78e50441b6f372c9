using ContextEngine.Analysis;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Clients;

/// <summary>An error in a manifest. Two versions have the same error if only its position differs.</summary>
internal sealed record ManifestError(string File, string Code, string Message, string Position)
{
    public bool IsSameAs(ManifestError other) => (File, Code, Message) == (other.File, other.Code, other.Message);

    public override string ToString() => $"{File}{Position}: {Code}: {Message}";
}

/// <summary>One version of an application's manifests: the compiled catalog, and the errors that <c>check</c> would report.</summary>
internal sealed class ManifestVersion
{
    /// <summary>The names of the files that are known to be manifests. The folder may contain other YAML too.</summary>
    private readonly HashSet<string> _manifestNames;

    public ManifestVersion(ManifestFiles files, string? onlyFile, IReadOnlyDictionary<string, string> stores, ManifestVersion? previous)
    {
        Files = files;
        Catalog = onlyFile is null ? new(files) : new(files, onlyFile, stores);
        var compiled = files.Contents.Select(file => Catalog.Compile(file.Key, file.Value));
        var set = new ManifestSet(compiled.Where(manifest => onlyFile is not null || manifest.Dialect.KeysStartWithFileName));

        var withBlocks = set.Manifests.Where(manifest => onlyFile is not null || manifest.Blocks.Length > 0).ToList();
        var referenced = withBlocks
            .SelectMany(manifest => manifest.Placeholders)
            .Where(placeholder => !placeholder.IsMalformed)
            .Select(placeholder => set.Find(placeholder).Reached?.Manifest)
            .OfType<Manifest>();
        _manifestNames = [.. withBlocks.Concat(referenced).Select(manifest => manifest.FileName), .. previous?._manifestNames ?? []];

        Errors = [.. files.ReadErrors.Select(file => new ManifestError(file.Key, "unreadable", file.Value.Message, "")), .. Check(set)];
        UnparsedFiles = set.Manifests.Count(manifest => manifest.HasSyntaxErrors);
        // A file of defaults has no block. Once it has been seen without errors, a later error in it counts.
        _manifestNames.UnionWith(
            set.Manifests.Where(manifest =>
                    !manifest.HasSyntaxErrors && manifest.Placeholders.All(placeholder => set.Resolve(placeholder) is not null)
                )
                .Select(manifest => manifest.FileName)
        );
    }

    public ManifestFiles Files { get; }

    public ManifestCatalog Catalog { get; }

    public IReadOnlyList<ManifestError> Errors { get; }

    /// <summary>The number of files with a syntax error. One that is not in <see cref="Errors"/> may still be a file of defaults.</summary>
    public int UnparsedFiles { get; }

    private IEnumerable<ManifestError> Check(ManifestSet set)
    {
        if (set.Manifests.Length == 0)
            return [];
        var analysis = SetAnalysis.Of(set, AnalysisOptions.Default);
        return from manifest in set.Manifests
            where _manifestNames.Contains(manifest.FileName)
            from diagnostic in analysis.DiagnosticsOf(manifest)
            where diagnostic.Severity == Severity.Error
            let start = diagnostic.Location.Start
            select new ManifestError(manifest.FileName, diagnostic.Code, diagnostic.FullMessage, $":{start.Line + 1}:{start.Column + 1}");
    }
}
