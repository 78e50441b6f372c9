using ContextEngine.Clients;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.ManifestTests;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>A YAML file, read from its unsaved buffer or else from disk. It is parsed only if it may be a manifest.</summary>
internal sealed class YamlFile(string path)
{
    private const int MaxDetectionLength = 1024 * 1024;

    // Sections cost a little more to compile. Without them, the first edit compiles the whole file again, which only a large one makes slow.
    private const int MinLengthForSections = 32 * 1024;

    private SourceText? _buffer;
    private DecodingError? _decodingError;
    private IReadOnlyDictionary<string, ClientKind>? _stores;
    private HashSet<string>? _references;
    private Dictionary<SectionSummary, string[]>? _referencesBySection;
    private TestSource? _test;
    private bool _isDirty = true;

    public string Path { get; } = path;

    /// <summary>The file name without its extension, which is the first segment of its keys.</summary>
    public string Name { get; } = Manifest.NameOf(System.IO.Path.GetFileName(path)) ?? System.IO.Path.GetFileName(path);

    /// <summary>The compiled file. Null unless the file may be a manifest.</summary>
    public Manifest? Manifest { get; private set; }

    public bool HasBlock { get; private set; }

    public bool IsMissing { get; private set; }

    public bool IsOpen => _buffer is not null;

    /// <summary>The target of the file if it is a link, and otherwise null.</summary>
    public string? Target { get; private set; }

    /// <summary>The names of the files that this file's placeholders refer to.</summary>
    public HashSet<string> References => _references ??= FindReferences(Manifest!);

    /// <summary>The file as a file of tests. The instance is replaced whenever the text may have changed.</summary>
    public TestSource Test => _test ??= new(Path, _buffer);

    public void SetBuffer(SourceText? buffer)
    {
        _test = null;
        _buffer = buffer;
        _isDirty = true;
    }

    public void DiskChanged()
    {
        if (_buffer is null)
            (_isDirty, _test) = (true, null);
    }

    /// <summary>Whether <see cref="Refresh"/> would do anything.</summary>
    public bool NeedsRefresh(bool isRequested, IReadOnlyDictionary<string, ClientKind>? stores) =>
        _isDirty || (Manifest is null ? isRequested && !IsMissing : Manifest.Dialect.AllowsCustomNames && stores != _stores);

    /// <summary>Reads and compiles the file again if it is dirty.</summary>
    /// <param name="isRequested">Whether to treat the file as a manifest regardless of its content.</param>
    /// <param name="stores">The configuration's mapping from store names to clients.</param>
    public void Refresh(bool isRequested, IReadOnlyDictionary<string, ClientKind>? stores)
    {
        if (!NeedsRefresh(isRequested, stores))
            return;
        var hadBlock = HasBlock && IsOpen;
        var (syntax, mayContainBlock) = _buffer is not null ? Parse(_buffer, null, [], isRequested || hadBlock) : Read(isRequested);
        if (syntax != Manifest?.Syntax || stores != _stores)
        {
            var previous = stores == _stores ? Manifest : null;
            Manifest = syntax is null
                ? null
                : ManifestCompiler.Compile(Path, syntax, stores, previous, inSections: syntax.Text.Length >= MinLengthForSections);
            _references = null;
        }
        HasBlock =
            Manifest is not null
            && ((mayContainBlock && ManifestDetector.IsManifest(Manifest)) || (hadBlock && ManifestDetector.HasIncompleteBlock(Manifest)));
        IsMissing &= !IsOpen;
        _stores = stores;
        _isDirty = false;
    }

    private (SyntaxTree? Syntax, bool MayContainBlock) Read(bool isRequested)
    {
        Target = CanonicalPath.LinkTarget(Path) is null ? null : CanonicalPath.Resolve(Path);
        IsMissing = false;
        try
        {
            if (LocalFile.Read(Path, "The file") is { } bytes)
            {
                var (text, _, error) = TextDecoder.Decode(bytes);
                return Parse(text, error, bytes, isRequested);
            }
        }
        catch (ClientException huge) when (huge.Failure == ClientFailure.TooLarge)
        {
            return (EmptyTreeWithError(DocumentErrors.TooLarge()), ManifestDetector.MayContainBlock(ReadHead()));
        }
        catch (ClientException unreadable) when (!Directory.Exists(Path))
        {
            return (EmptyTreeWithError(new(SyntaxErrorKind.YamlSyntax, default, unreadable.Message, unreadable.Help ?? "")), false);
        }
        catch (ClientException)
        {
            // The file was replaced by a folder.
        }
        IsMissing = true;
        return default;
    }

    private (SyntaxTree? Syntax, bool MayContainBlock) Parse(SourceText text, DecodingError? error, byte[] bytes, bool isRequested)
    {
        var mayContainBlock = ManifestDetector.MayContainBlock(text.Content);
        if (!mayContainBlock && !isRequested)
            return default;
        var previous = Manifest?.Syntax;
        if (previous is { Text.Length: > 0 } && error == _decodingError && previous.Text.Content == text.Content)
            return (previous, mayContainBlock);
        _decodingError = error;
        return (error is null ? SyntaxTree.Parse(text, previous) : SyntaxTree.Parse(bytes), mayContainBlock);
    }

    private string ReadHead()
    {
        try
        {
            using var reader = new StreamReader(Path);
            var head = new char[MaxDetectionLength];
            return new(head, 0, reader.ReadBlock(head));
        }
        catch (Exception error) when (LocalFile.IsFileError(error))
        {
            return "";
        }
    }

    private static SyntaxTree EmptyTreeWithError(SyntaxError syntaxError) => new(new(""), YamlMapping.Empty, [syntaxError], []);

    /// <summary>Collects the referenced file names. They are cached per section, so that unchanged sections are not compiled.</summary>
    private HashSet<string> FindReferences(Manifest manifest)
    {
        HashSet<string> names = [];
        if (!manifest.Dialect.KeysStartWithFileName)
            return names;
        Dictionary<SectionSummary, string[]> bySection = new(manifest.Sections.Length);
        foreach (var section in manifest.Sections)
            names.UnionWith(bySection[section.Summary] = _referencesBySection?.GetValueOrDefault(section.Summary) ?? ReferencesIn(section));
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
            var path = placeholder.WrittenPath.AsSpan();
            bySpan.Add(path.IndexOf('.') is var dot and >= 0 ? path[..dot] : path);
        }
        return [.. names];
    }
}
