using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>The caches and services of one request.</summary>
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

    public ClientCallRunner Calls { get; }

    public RecordAccessor Records { get; }

    public LoadRunner Loads { get; }

    /// <summary>Cancellation token of the current operation.</summary>
    public CancellationToken Cancellation
    {
        get => Calls.Cancellation;
        set => Calls.Cancellation = value;
    }

    /// <summary>Finds the key at a path, or throws. <paramref name="via"/> is the placeholder that refers to it, if any.</summary>
    public async ValueTask<Key> FindAsync(string path, Placeholder? via = null)
    {
        var (key, error) = await LookUpAsync(path, via).ConfigureAwait(false);
        if (key is null)
        {
            // Point at the placeholder, unless the error is a syntax error with a location of its own.
            if (via is not null && error!.Cause != StateErrorCause.ParseError)
                error = error with { Location = ManifestSpan.Of(via) };
            throw Chain.CreateException(error!, path);
        }
        if (Options.Inputs is { Count: > 0 } inputs && (_withInputs ??= []).Add(key.Manifest))
            CacheInputs(key.Manifest, inputs);
        return key;
    }

    // The compiler has already resolved a placeholder with a short path.
    private ValueTask<(Key? Key, ErrorInfo? Error)> LookUpAsync(string path, Placeholder? via)
    {
        if (via?.ShortLookup is not { Reached: { } reached } lookup)
            return _catalog.FindAsync(path, Cancellation);
        return new((lookup.Key, lookup.Key is null ? ManifestCatalog.Undeclared(path, reached) : null));
    }

    // Inputs are cached one manifest at a time, so an input never causes a file to be read, and a broken file fails only the keys that need it.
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
                Tracer.Warn(lookup.Reached!, $"The input `{path}` is not a declared key, so it was ignored.");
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
