using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Filling;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>The caches and services of one request.</summary>
internal sealed class Request
{
    private readonly ManifestCatalog _catalog;
    private readonly SmallMap<Manifest, bool>? _withInputs;
    private SharedFills? _ownFills;

    public Request(ManifestCatalog catalog, StateClients clients, StateOptions options)
    {
        (_catalog, Options) = (catalog, options);
        _withInputs = options.Inputs is { Count: > 0 } ? new() : null;
        Masker = new(options.RevealSecrets);
        Tracer = new(options, Masker);
        Calls = new(clients, options, Tracer, Masker);
        Records = new(Calls, Masker);
    }

    public StateOptions Options { get; }

    public bool IsSerial => Options.MaxConcurrency == 1;

    public ValueCache Cache { get; } = new();

    public Masker Masker { get; }

    public Tracer Tracer { get; }

    public ClientCallRunner Calls { get; }

    public RecordAccessor Records { get; }

    public LoadRunner Loads => field ?? Interlocked.CompareExchange(ref field, new(Calls, Tracer, Masker), null) ?? field;

    /// <summary>The running fills of a store. All requests with the same client share them, unless it is scoped.</summary>
    public SharedFills FillsOf(ClientKind store) =>
        Calls.Limiter.IsScoped(store)
            ? LazyInitializer.EnsureInitialized(ref _ownFills, static () => new())
            : SharedFills.Of(Calls.ClientOf(store)!);

    /// <summary>Finds the key at a path, or throws. <paramref name="via"/> is the placeholder that refers to it, if any.</summary>
    public ValueTask<Key> FindAsync(Context context, string path, Placeholder? via = null) =>
        (via?.ShortLookup is { Reached: not null } lookup ? lookup.Key : _catalog.FindKnown(path)) is { } key
            ? new(WithInputs(context, key))
            : FindUnknownAsync(context, path, via);

    private async ValueTask<Key> FindUnknownAsync(Context context, string path, Placeholder? via)
    {
        // The compiler has already looked up a placeholder with a short path.
        var (key, error) = via?.ShortLookup is { Reached: { } reached }
            ? (null, ManifestCatalog.Undeclared(path, reached))
            : await _catalog.FindAsync(path, context.Cancellation).ConfigureAwait(false);
        if (key is not null)
            return WithInputs(context, key);
        // Point at the placeholder, unless the error is a syntax error with a location of its own.
        if (via is not null && error!.Cause != StateErrorCause.ParseError)
            error = error with { Location = ManifestSpan.Of(via) };
        throw context.Fail(error!, path);
    }

    private Key WithInputs(Context context, Key key)
    {
        if (_withInputs is not null)
        {
            lock (_withInputs)
            {
                if (_withInputs.TryAdd(key.Manifest, true))
                    CacheInputs(context, key.Manifest, Options.Inputs!);
            }
        }
        return key;
    }

    // Inputs are cached one manifest at a time, so an input never causes a file to be read, and a broken file fails only the keys that need it.
    private void CacheInputs(Context context, Manifest manifest, IReadOnlyDictionary<string, Value> inputs)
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
                Tracer.Warn(context, lookup.Reached!, $"The input `{path}` is not a declared key, so it was ignored.");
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
