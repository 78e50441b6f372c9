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
    public static Manifest Compile(
        string path,
        SyntaxTree syntax,
        IReadOnlyDictionary<string, ClientKind>? stores = null,
        Manifest? previous = null
    )
    {
        try
        {
            return (previous is not null && CanSplit(syntax.Root) ? InSections(path, syntax, stores, previous) : null)
                ?? Whole(path, syntax, stores, DialectOf(HasContextBlock(syntax.Root)));
        }
        catch (ExpansionException tooFar)
        {
            var refused = new SyntaxTree(syntax.Text, YamlMapping.Empty, [DocumentMistakes.ExpandsTooFar(tooFar.At)], []);
            return Whole(path, refused, stores, DialectOf(HasContextBlock(syntax.Root)));
        }
    }

    private static Manifest Whole(string path, SyntaxTree syntax, IReadOnlyDictionary<string, ClientKind>? stores, Dialect dialect)
    {
        var manifest = new Manifest(path, syntax, dialect);
        var expansion = new Expansion(0);
        var compiler = new SectionCompiler(manifest, stores, default, expansion);
        var content = compiler.Compile(null, RootEntry(manifest));
        manifest.Sections = [new(0, default, new(content.Counts, expansion.Size), content)];
        return Finish(manifest, compiler.UnknownBlocks, compiler.Problems);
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
    private static Manifest? InSections(string path, SyntaxTree syntax, IReadOnlyDictionary<string, ClientKind>? stores, Manifest previous)
    {
        var entries = syntax.Root.Entries;
        var (shapes, dialect) = KnownShapes(entries, previous);
        var manifest = new Manifest(path, syntax, dialect);
        var root = Key.RootOfSections(manifest, RootEntry(manifest));
        var sections = new Section[entries.Length + 1];
        sections[0] = new(0, default, new(new(1, 0, 0), root.Name.Length + 1), new([root], [], []));
        var before = sections[0].Shape.Counts;
        var size = sections[0].Shape.ExpandedSize;
        List<UnknownBlock> unknownBlocks = [];
        List<SyntaxProblem> problems = [];
        Func<Section, SectionContent> later = section =>
            new SectionCompiler(manifest, stores, section.Before, new(0)).Compile(root, section.Entry);
        try
        {
            for (var i = 1; i < sections.Length; i++)
            {
                sections[i] = shapes[i - 1] is { } shape ? new(i, entries[i - 1], before, shape, later) : Now(i, entries[i - 1]);
                before = before.Plus(sections[i].Shape.Counts);
                size += sections[i].Shape.ExpandedSize;
            }
        }
        catch (ExpansionException)
        {
            return null;
        }
        root.End = before.Keys;
        manifest.Sections = sections;
        return size > Limits.ExpandedSize ? null : Finish(manifest, unknownBlocks, problems);

        Section Now(int index, YamlEntry entry)
        {
            var expansion = new Expansion(size);
            var compiler = new SectionCompiler(manifest, stores, before, expansion);
            var content = compiler.Compile(root, entry);
            unknownBlocks.AddRange(compiler.UnknownBlocks);
            problems.AddRange(compiler.Problems);
            var shape = new SectionShape(content.Counts, expansion.Size)
            {
                HasContextBlock = HasContextBlock(entry),
                IsReusable = compiler.UnknownBlocks.Count + compiler.Problems.Count == 0,
            };
            return new(index, before, shape, content);
        }
    }

    private static (SectionShape?[] Shapes, Dialect Dialect) KnownShapes(YamlEntry[] entries, Manifest previous)
    {
        var shapes = new SectionShape?[entries.Length];
        var hasContextBlock = false;
        for (var i = 0; i < entries.Length; i++)
        {
            if (previous.SectionNamed(entries[i].Name) is { Shape.IsReusable: true } old && old.Entry.Value.IsMovedTo(entries[i].Value))
                shapes[i] = old.Shape;
            hasContextBlock = hasContextBlock || (shapes[i]?.HasContextBlock ?? HasContextBlock(entries[i]));
        }
        if (DialectOf(hasContextBlock) != previous.Dialect)
            Array.Clear(shapes);
        return (shapes, DialectOf(hasContextBlock));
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

    private static Manifest Finish(Manifest manifest, List<UnknownBlock> unknownBlocks, List<SyntaxProblem> problems)
    {
        manifest.UnknownBlocks = [.. unknownBlocks];
        manifest.Problems = problems.Count == 0 ? manifest.Syntax.Problems : WithStructureProblems(manifest.Syntax, problems);
        return manifest;
    }

    // Skips errors on lines that already have a syntax error, and duplicates from an anchored node that was compiled more than once.
    private static SyntaxProblem[] WithStructureProblems(SyntaxTree syntax, List<SyntaxProblem> problems)
    {
        var lines = syntax.Problems.Select(problem => syntax.Text.LineOf(problem.Span.Start)).ToHashSet();
        var further = problems
            .DistinctBy(problem => problem.Span)
            .Where(problem => !lines.Contains(syntax.Text.LineOf(problem.Span.Start)));
        return [.. syntax.Problems.Concat(further).OrderBy(problem => problem.Span.Start)];
    }
}
