using ContextEngine.Clients;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>A YAML file as it is now: its unsaved buffer, else the disk. It is parsed only if it may be a manifest.</summary>
internal sealed class YamlFile(string path)
{
    private const int HeadOfHugeFile = 1024 * 1024;

    private SourceText? _buffer;
    private DecodingFault? _fault;
    private IReadOnlyDictionary<string, ClientKind>? _stores;
    private HashSet<string>? _references;
    private Dictionary<SectionShape, string[]>? _referencesBySection;
    private bool _isStale = true;

    public string Path { get; } = path;

    /// <summary>What its keys start with.</summary>
    public string Name { get; } = Manifest.NameOf(System.IO.Path.GetFileName(path)) ?? System.IO.Path.GetFileName(path);

    /// <summary>Null until something suggests that it is a manifest.</summary>
    public Manifest? Manifest { get; private set; }

    public bool HasBlock { get; private set; }

    public bool IsMissing { get; private set; }

    public bool IsOpen => _buffer is not null;

    /// <summary>For a link, the file that it leads to.</summary>
    public string? Target { get; private set; }

    /// <summary>The names of the files that its placeholders lead into.</summary>
    public HashSet<string> References => _references ??= FindReferences(Manifest!);

    public void SetBuffer(SourceText? buffer)
    {
        _buffer = buffer;
        _isStale = true;
    }

    public void DiskChanged() => _isStale |= _buffer is null;

    /// <summary>Whether <see cref="Refresh"/> would do anything.</summary>
    public bool NeedsRefresh(bool isWanted, IReadOnlyDictionary<string, ClientKind>? stores) =>
        _isStale || (Manifest is null ? isWanted && !IsMissing : Manifest.Dialect.IsOpen && stores != _stores);

    /// <param name="isWanted">Whether it is a manifest whatever it holds.</param>
    /// <param name="stores">The configuration's names for clients.</param>
    public void Refresh(bool isWanted, IReadOnlyDictionary<string, ClientKind>? stores)
    {
        if (!NeedsRefresh(isWanted, stores))
            return;
        var hadBlock = HasBlock && IsOpen;
        var (syntax, hasSigns) = _buffer is not null ? Parse(_buffer, null, [], isWanted || hadBlock) : Read(isWanted);
        if (syntax != Manifest?.Syntax || stores != _stores)
        {
            Manifest = syntax is null ? null : ManifestCompiler.Compile(Path, syntax, stores, stores == _stores ? Manifest : null);
            _references = null;
        }
        HasBlock =
            Manifest is not null && ((hasSigns && BlockSigns.AreBorneOutBy(Manifest)) || (hadBlock && BlockSigns.AreHalfTypedIn(Manifest)));
        IsMissing &= !IsOpen;
        _stores = stores;
        _isStale = false;
    }

    private (SyntaxTree? Syntax, bool HasSigns) Read(bool isWanted)
    {
        Target = CanonicalPath.LinkTarget(Path) is null ? null : CanonicalPath.Resolve(Path);
        IsMissing = false;
        try
        {
            if (LocalFile.Read(Path, "The file") is { } bytes)
            {
                var (text, _, fault) = TextDecoder.Decode(bytes);
                return Parse(text, fault, bytes, isWanted);
            }
        }
        catch (ClientException huge) when (huge.Failure == ClientFailure.TooLarge)
        {
            return (Unread(DocumentMistakes.TooLarge()), BlockSigns.AppearIn(ReadHead()));
        }
        catch (ClientException unreadable) when (!Directory.Exists(Path))
        {
            return (Unread(new(SyntaxProblemKind.YamlSyntax, default, unreadable.Message, unreadable.Help ?? "")), false);
        }
        catch (ClientException)
        {
            // A folder has taken its name.
        }
        IsMissing = true;
        return default;
    }

    private (SyntaxTree? Syntax, bool HasSigns) Parse(SourceText text, DecodingFault? fault, byte[] bytes, bool isWanted)
    {
        var hasSigns = BlockSigns.AppearIn(text.Content);
        if (!hasSigns && !isWanted)
            return default;
        var previous = Manifest?.Syntax;
        if (previous is { Text.Length: > 0 } && fault == _fault && previous.Text.Content == text.Content)
            return (previous, hasSigns);
        _fault = fault;
        return (fault is null ? SyntaxTree.Parse(text, previous) : SyntaxTree.Parse(bytes), hasSigns);
    }

    private string ReadHead()
    {
        try
        {
            using var reader = new StreamReader(Path);
            var head = new char[HeadOfHugeFile];
            return new(head, 0, reader.ReadBlock(head));
        }
        catch (Exception fault) when (LocalFile.IsFault(fault))
        {
            return "";
        }
    }

    private static SyntaxTree Unread(SyntaxProblem problem) => new(new(""), YamlMapping.Empty, [problem], []);

    /// <summary>A section that an edit left alone is not compiled for this.</summary>
    private HashSet<string> FindReferences(Manifest manifest)
    {
        HashSet<string> names = [];
        if (!manifest.Dialect.KeysStartWithFileName)
            return names;
        Dictionary<SectionShape, string[]> bySection = new(manifest.Sections.Length);
        foreach (var section in manifest.Sections)
            names.UnionWith(bySection[section.Shape] = _referencesBySection?.GetValueOrDefault(section.Shape) ?? ReferencesIn(section));
        _referencesBySection = bySection;
        return names;
    }

    private static string[] ReferencesIn(Section section)
    {
        HashSet<string> names = [];
        var bySpan = names.GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var placeholder in section.Placeholders)
        {
            if (placeholder.IsMalformed || placeholder.ShortLookup is not null)
                continue;
            var path = placeholder.Written.AsSpan();
            bySpan.Add(path.IndexOf('.') is var dot and >= 0 ? path[..dot] : path);
        }
        return [.. names];
    }
}
