using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Compile;

/// <summary>Compiles a syntax tree into a manifest. It never throws on bad input, and reads no other file.</summary>
internal static class ManifestCompiler
{
    /// <param name="path">The file's path. The file name is the first segment of each key's path.</param>
    /// <param name="syntax">The parsed file.</param>
    /// <param name="stores">For an open dialect, the client behind each store name.</param>
    /// <param name="previous">
    /// An earlier version with the same path and stores. If given, only changed sections are compiled now, and the rest on first use.
    /// </param>
    /// <param name="inSections">Whether to compile in sections without an earlier version too, so that the next version can reuse them.</param>
    public static Manifest Compile(
        string path,
        SyntaxTree syntax,
        IReadOnlyDictionary<string, ClientKind>? stores = null,
        Manifest? previous = null,
        bool inSections = false
    )
    {
        try
        {
            return ((inSections || previous is not null) && CanSplit(syntax.Root) ? CompileSections(path, syntax, stores, previous) : null)
                ?? CompileWhole(path, syntax, stores, DialectOf(HasContextBlock(syntax.Root)));
        }
        catch (ExpansionException exceeded)
        {
            var rejected = new SyntaxTree(syntax.Text, YamlMapping.Empty, [DocumentErrors.ExpansionTooLarge(exceeded.At)], []);
            return CompileWhole(path, rejected, stores, DialectOf(HasContextBlock(syntax.Root)));
        }
    }

    private static Manifest CompileWhole(string path, SyntaxTree syntax, IReadOnlyDictionary<string, ClientKind>? stores, Dialect dialect)
    {
        var manifest = new Manifest(path, syntax, dialect);
        var expansion = new ExpansionCounter(0);
        var compiler = new SectionCompiler(manifest, stores, default, expansion);
        var content = compiler.Compile(null, RootEntry(manifest));
        manifest.Sections = [new(0, default, new(content.Counts, expansion.Size), content)];
        return Finish(manifest, compiler.UnknownBlocks, compiler.Errors);
    }

    /// <summary>Whether the top-level keys can be compiled independently: the root has no block, and no key comes from a YAML merge.</summary>
    private static bool CanSplit(YamlMapping root)
    {
        var end = 0;
        foreach (var entry in root.Entries)
        {
            if (SectionCompiler.IsBlockName(entry.Name) || entry.Key.Span.Start < end)
                return false;
            end = entry.End;
        }
        return root.Entries.Length > 1;
    }

    /// <summary>Compiles section by section. Returns null if the size limit is exceeded, since only a full compile finds the exact position.</summary>
    private static Manifest? CompileSections(
        string path,
        SyntaxTree syntax,
        IReadOnlyDictionary<string, ClientKind>? stores,
        Manifest? previous
    )
    {
        var entries = syntax.Root.Entries;
        var (summaries, dialect) = ReusableSummaries(entries, previous);
        var manifest = new Manifest(path, syntax, dialect);
        var root = Key.RootOfSections(manifest, RootEntry(manifest));
        var sections = new Section[entries.Length + 1];
        sections[0] = new(0, default, new(new(1, 0, 0), root.Name.Length + 1), new([root], [], []));
        var before = sections[0].Summary.Counts;
        var size = sections[0].Summary.ExpandedSize;
        List<UnknownBlock> unknownBlocks = [];
        List<SyntaxError> errors = [];
        Func<Section, SectionContent> compileLater = section =>
            new SectionCompiler(manifest, stores, section.Before, new(0)).Compile(root, section.Entry);
        try
        {
            for (var i = 1; i < sections.Length; i++)
            {
                sections[i] = summaries[i - 1] is { } summary
                    ? new(i, entries[i - 1], before, summary, compileLater)
                    : CompileNow(i, entries[i - 1]);
                before = before.Plus(sections[i].Summary.Counts);
                size += sections[i].Summary.ExpandedSize;
            }
        }
        catch (ExpansionException)
        {
            return null;
        }
        root.End = before.Keys;
        manifest.Sections = sections;
        return size > Limits.MaxExpandedSize ? null : Finish(manifest, unknownBlocks, errors);

        Section CompileNow(int index, YamlEntry entry)
        {
            var expansion = new ExpansionCounter(size);
            var compiler = new SectionCompiler(manifest, stores, before, expansion);
            var content = compiler.Compile(root, entry);
            unknownBlocks.AddRange(compiler.UnknownBlocks);
            errors.AddRange(compiler.Errors);
            var summary = new SectionSummary(content.Counts, expansion.Size)
            {
                HasContextBlock = HasContextBlock(entry),
                IsReusable = compiler.UnknownBlocks.Count + compiler.Errors.Count == 0,
            };
            return new(index, before, summary, content);
        }
    }

    private static (SectionSummary?[] Shapes, Dialect Dialect) ReusableSummaries(YamlEntry[] entries, Manifest? previous)
    {
        var summaries = new SectionSummary?[entries.Length];
        var hasContextBlock = false;
        for (var i = 0; i < entries.Length; i++)
        {
            if (
                previous?.SectionNamed(entries[i].Name) is { Summary.IsReusable: true } old
                && old.Entry.Value.IsSameContentAs(entries[i].Value)
            )
                summaries[i] = old.Summary;
            hasContextBlock = hasContextBlock || (summaries[i]?.HasContextBlock ?? HasContextBlock(entries[i]));
        }
        if (DialectOf(hasContextBlock) != previous?.Dialect)
            Array.Clear(summaries);
        return (summaries, DialectOf(hasContextBlock));
    }

    private static Dialect DialectOf(bool hasContextBlock) => hasContextBlock ? Dialect.Context : Dialect.State;

    private static bool HasContextBlock(YamlMapping mapping)
    {
        foreach (var entry in mapping.Entries)
        {
            if (HasContextBlock(entry))
                return true;
        }
        return false;
    }

    private static bool HasContextBlock(YamlEntry entry) =>
        SectionCompiler.IsBlockName(entry.Name)
            ? Dialect.Context.BlockNamed(entry.Name) is BlockKind.Load or BlockKind.Store
            : entry.Value is YamlMapping inner && HasContextBlock(inner);

    private static YamlEntry RootEntry(Manifest manifest)
    {
        var name = manifest.Dialect.KeysStartWithFileName ? manifest.Name : "";
        return new(new(default, name, ScalarKind.Text, ScalarStyle.Plain), manifest.Syntax.Root, manifest.Text.Length);
    }

    private static Manifest Finish(Manifest manifest, List<UnknownBlock> unknownBlocks, List<SyntaxError> errors)
    {
        manifest.UnknownBlocks = [.. unknownBlocks];
        manifest.SyntaxErrors = errors.Count == 0 ? manifest.Syntax.Errors : WithStructureErrors(manifest.Syntax, errors);
        return manifest;
    }

    // Skips errors on lines that already have a syntax error, and duplicates from an anchored node that was compiled more than once.
    private static SyntaxError[] WithStructureErrors(SyntaxTree syntax, List<SyntaxError> errors)
    {
        var lines = syntax.Errors.Select(error => syntax.Text.LineOf(error.Span.Start)).ToHashSet();
        var further = errors.DistinctBy(error => error.Span).Where(error => !lines.Contains(syntax.Text.LineOf(error.Span.Start)));
        return [.. syntax.Errors.Concat(further).OrderBy(error => error.Span.Start)];
    }
}
