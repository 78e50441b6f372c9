using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>All that one request knows, and the way from a path to a key.</summary>
internal sealed class Request
{
    private readonly ManifestCatalog _catalog;
    private HashSet<Manifest>? _withInputs;

    public Request(ManifestCatalog catalog, StateClients clients, StateOptions options)
    {
        (_catalog, Options) = (catalog, options);
        Masker = new(options.RevealSecrets);
        Tracer = new(options, Chain, Masker);
        Calls = new(clients, options, Tracer, Masker);
        Records = new(Calls, Masker);
        Loads = new(Calls, Tracer, Masker);
    }

    public StateOptions Options { get; }

    public KeyChain Chain { get; } = new();

    public ValueCache Cache { get; } = new();

    public Masker Masker { get; }

    public Tracer Tracer { get; }

    public ClientCalls Calls { get; }

    public Records Records { get; }

    public Loads Loads { get; }

    /// <summary>That of the operation in hand.</summary>
    public CancellationToken Cancellation
    {
        get => Calls.Cancellation;
        set => Calls.Cancellation = value;
    }

    public async ValueTask<Key> FindAsync(string path, Placeholder? via = null)
    {
        var (key, failure) = via?.ShortLookup is { Reached: { } reached } near
            ? (near.Key, near.Key is null ? ManifestCatalog.Undeclared(path, reached) : null)
            : await _catalog.FindAsync(path, Cancellation).ConfigureAwait(false);
        if (key is null)
            throw Chain.Error(
                via is null || failure!.Cause == StateErrorCause.ParseError ? failure! : failure with { Place = Place.Of(via) },
                path
            );
        if (Options.Inputs is { Count: > 0 } inputs && (_withInputs ??= []).Add(key.Manifest))
            CacheInputs(key.Manifest, inputs);
        return key;
    }

    // File by file, so that an input makes no file be read, and a broken file fails only those who need it.
    private void CacheInputs(Manifest manifest, IReadOnlyDictionary<string, Value> inputs)
    {
        var isFolder = manifest.Dialect.KeysStartWithFileName;
        foreach (var (path, value) in inputs)
        {
            if (isFolder && !IsAtOrUnder(path, manifest.Name))
                continue;
            var lookup = manifest.Find(path);
            if (lookup.Key is { } key)
                CacheInput(key, Masker.Mark(value, key));
            else if (isFolder || lookup.Reached != manifest.Root)
                Tracer.Warn(lookup.Reached!, $"The input `{path}` is no declared key, so it is not used.");
        }
    }

    private static bool IsAtOrUnder(string path, string name) =>
        path.StartsWith(name, StringComparison.Ordinal) && (path.Length == name.Length || path[name.Length] == '.');

    private void CacheInput(Key key, Value value)
    {
        Cache.Put(key, value, Origin.Input);
        foreach (var child in key.Children)
        {
            if (value[child.Name] is { } part && !Options.Inputs!.ContainsKey(child.Path))
                CacheInput(child, part);
        }
    }
}
