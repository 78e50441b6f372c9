using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Compile;

/// <summary>Turns a syntax tree into keys, in one walk. It never fails, and reads no other file.</summary>
internal sealed class ManifestCompiler
{
    private readonly Manifest _manifest;
    private readonly ExpressionCompiler _expressions = new();
    private readonly BlockCompiler _blockCompiler;
    private readonly List<SyntaxProblem> _problems = [];
    private readonly List<Key> _keys = [];
    private readonly List<Block> _blocks = [];
    private readonly List<UnknownBlock> _unknownBlocks = [];

    private ManifestCompiler(Manifest manifest, IReadOnlyDictionary<string, ClientKind>? stores)
    {
        _manifest = manifest;
        _blockCompiler = new(manifest.Dialect, stores, new(_expressions, _problems), _problems);
    }

    /// <param name="path">Where the file is. Its name is what the keys start with.</param>
    /// <param name="syntax">The parsed file.</param>
    /// <param name="stores">For an open dialect, which client serves which name.</param>
    public static Manifest Compile(string path, SyntaxTree syntax, IReadOnlyDictionary<string, ClientKind>? stores = null) =>
        new ManifestCompiler(new(path, syntax, DialectOf(syntax.Root)), stores).Run();

    private static Dialect DialectOf(YamlMapping root) => HasContextBlock(root) ? Dialect.Context : Dialect.State;

    private static bool HasContextBlock(YamlMapping mapping)
    {
        foreach (var entry in mapping.Entries)
        {
            var found = IsBlockName(entry.Name)
                ? Dialect.Context.BlockNamed(entry.Name) is BlockKind.Load or BlockKind.Store
                : entry.Value is YamlMapping inner && HasContextBlock(inner);
            if (found)
                return true;
        }
        return false;
    }

    private static bool IsBlockName(string name) => name is ['_', ..];

    private Manifest Run()
    {
        var syntax = _manifest.Syntax;
        var name = _manifest.Dialect.KeysStartWithFileName ? _manifest.Name : "";
        AddKey(null, new(new(default, name, ScalarKind.Text, ScalarStyle.Plain), syntax.Root, syntax.Text.Length));
        _manifest.Keys = [.. _keys];
        _manifest.Blocks = [.. _blocks];
        _manifest.UnknownBlocks = [.. _unknownBlocks];
        _manifest.Placeholders = _expressions.Finish(_manifest.Dialect.HasShortPaths);
        _manifest.Problems = _problems.Count == 0 ? syntax.Problems : WithStructureProblems(syntax);
        return _manifest;
    }

    // On a line that did not parse, a node of the wrong kind is the same mistake. An anchor's node may have been met twice.
    private SyntaxProblem[] WithStructureProblems(SyntaxTree syntax)
    {
        var lines = syntax.Problems.Select(problem => syntax.Text.LineOf(problem.Span.Start)).ToHashSet();
        var further = _problems
            .DistinctBy(problem => problem.Span)
            .Where(problem => !lines.Contains(syntax.Text.LineOf(problem.Span.Start)));
        return [.. syntax.Problems.Concat(further).OrderBy(problem => problem.Span.Start)];
    }

    private Key AddKey(Key? parent, YamlEntry entry)
    {
        var key = new Key(_manifest, parent, _keys.Count, entry)
        {
            Load = parent?.Load,
            Store = parent?.Store,
            State = parent?.State,
        };
        _keys.Add(key);
        if (entry.Value is YamlMapping mapping)
            AddContent(key, mapping);
        else if (!entry.Value.IsNull)
            key.Default = _expressions.Compile(entry.Value, key, null, keepsType: true);
        key.End = _keys.Count;
        key.Record = RecordOf(key);
        key.CoveringLoad = CoveringLoadOf(key);
        return key;
    }

    private void AddContent(Key key, YamlMapping mapping)
    {
        var (firstBlock, children) = (_blocks.Count, 0);
        foreach (var entry in mapping.Entries)
        {
            if (!IsBlockName(entry.Name))
                children++;
            else if (_manifest.Dialect.BlockNamed(entry.Name) is { } kind)
                AddBlock(key, _blockCompiler.Compile(kind, entry, key));
            else
                _unknownBlocks.Add(new(key, entry));
        }
        if (_blocks.Count > firstBlock)
            key.OwnBlocks = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_blocks)[firstBlock..].ToArray();
        if (children == 0)
        {
            key.Default = key.OwnBlock(BlockKind.State)?.Find(PropertyKind.Default)?.Value;
            return;
        }
        key.Children = new Key[children];
        children = 0;
        foreach (var entry in mapping.Entries)
        {
            if (!IsBlockName(entry.Name))
                key.Children[children++] = AddKey(key, entry);
        }
    }

    private void AddBlock(Key key, Block block)
    {
        block.Index = _blocks.Count;
        _blocks.Add(block);
        var effective = block.EndsInheritance ? null : block;
        if (block.Kind == BlockKind.Load)
            key.Load = effective;
        else if (block.Kind == BlockKind.Store)
            key.Store = effective;
        else
            key.State = effective;
    }

    private static Record? RecordOf(Key key) =>
        key.Store is not { IsComplete: true, IsUnsupported: false } store
            ? null
            : store.Record ?? (key.IsLeaf ? new(key, store, null, store[PropertyKind.Ttl]) : null);

    private Block? CoveringLoadOf(Key key)
    {
        if (key.Load is not { Client: not ClientKind.None } load || (!key.IsLeaf && _manifest.Dialect.BranchesAreCollections))
            return null;
        return (load.IsComplete || !key.PassesOverIncomplete) && load.Covers(key) ? load : null;
    }
}
