using System.Collections.Concurrent;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Runtime;

/// <summary>
/// A set of manifests. Each file is read and compiled when a key first needs it, and then kept.
/// Make one for the application: all requests and threads share it.
/// </summary>
public sealed class ManifestCatalog
{
    private readonly ConcurrentDictionary<string, Manifest> _compiled = [];
    private readonly ManifestSet? _set;
    private readonly IFileClient? _folder;
    private readonly string? _onlyFile;
    private readonly Dictionary<string, ClientKind>? _stores;

    /// <summary>The manifests directly in a folder, where <c>shop.yml</c> owns the keys <c>shop.*</c>.</summary>
    /// <param name="folder">A file client whose root is the folder.</param>
    public ManifestCatalog(IFileClient folder) => _folder = folder ?? throw new ArgumentNullException(nameof(folder));

    /// <summary>One manifest in the <c>context</c> dialect, whose keys start at its root.</summary>
    /// <param name="folder">A file client whose root holds the file.</param>
    /// <param name="fileName">The manifest.</param>
    /// <param name="stores">Which client serves which name, such as <c>Db</c> for <c>Accounts</c>.</param>
    public ManifestCatalog(IFileClient folder, string fileName, IReadOnlyDictionary<string, string>? stores = null)
        : this(folder)
    {
        ArgumentException.ThrowIfNullOrEmpty(fileName);
        _onlyFile = fileName;
        _stores = stores?.ToDictionary(
            store => store.Key,
            store =>
                Vocabulary.ClientNamed(store.Value)?.Kind
                ?? throw new ArgumentException(
                    $"`{store.Value}` is no client. Use one of {string.Join(", ", Vocabulary.Clients.Select(client => client.Name))}.",
                    nameof(stores)
                )
        );
    }

    internal ManifestCatalog(ManifestSet set) => _set = set;

    /// <summary>The key at a path, or why there is none.</summary>
    internal async ValueTask<(Key? Key, Failure? Failure)> FindAsync(string path, CancellationToken cancellationToken)
    {
        var name = path.IndexOf('.') is var dot and >= 0 ? path[..dot] : path;
        var (manifest, failure) = _set is not null
            ? FindInSet(_set, name)
            : await ReadOnceAsync(name, cancellationToken).ConfigureAwait(false);
        if (manifest is null)
            return (null, failure);
        if (manifest.Problems is [var problem, ..])
        {
            return (
                null,
                new(
                    StateErrorKind.ManifestLoadFailed,
                    StateErrorCause.ParseError,
                    $"{manifest.FileName} cannot be read. {problem.Message}",
                    problem.Help,
                    new(manifest, problem.Span)
                )
            );
        }
        var lookup = manifest.Find(path);
        return (lookup.Key, lookup.Key is null ? Undeclared(path, lookup.Reached!) : null);
    }

    internal static Failure Undeclared(string path, Key reached)
    {
        const int MostToList = 12;
        var owner = reached.Parent is null ? reached.Manifest.FileName : $"`{reached.Path}`";
        var names = string.Join(", ", reached.Children.Take(MostToList).Select(child => $"`{child.Name}`"));
        var help = reached.IsLeaf
            ? $"{owner} has no keys under it. Declare the key there."
            : $"{owner} has {names}{(reached.Children.Length > MostToList ? " and more" : "")}.";
        return new(StateErrorKind.KeyNotFound, null, $"No key `{path}` is declared.", help, Place.Of(reached));
    }

    private static (Manifest?, Failure?) FindInSet(ManifestSet set, string name) =>
        !set.Dialect.KeysStartWithFileName ? (set.Manifests[0], null)
        : set.Named(name) is { } manifest ? (manifest, null)
        : (null, NotOneFile(name, [.. set.Manifests.Select(other => other.FileName)]));

    private static Failure NotOneFile(string name, IReadOnlyList<string> fileNames)
    {
        const int MostToList = 12;
        var claims = fileNames.Where(file => Manifest.NameOf(file) == name).Order(StringComparer.Ordinal).ToList();
        if (claims.Count > 1)
            return Unreadable(StateErrorCause.AmbiguousFile, $"{string.Join(" and ", claims)} both claim `{name}`.", "Keep one of them.");
        var others = fileNames.Select(Manifest.NameOf).OfType<string>().Distinct().Order(StringComparer.Ordinal).ToList();
        var list = others.Count is > 0 and <= MostToList ? $": {string.Join(", ", others.Select(other => $"`{other}`"))}" : "";
        return Unreadable(StateErrorCause.FileNotFound, $"There is no {name}.yml.", $"A key starts with the name of its manifest{list}.");
    }

    private static Failure Unreadable(StateErrorCause cause, string reason, string? help) =>
        new(StateErrorKind.ManifestLoadFailed, cause, reason, help, null);

    // What could not be read is not remembered: the cause may pass, and callers can make up any number of names.
    private async ValueTask<(Manifest?, Failure?)> ReadOnceAsync(string name, CancellationToken cancellationToken)
    {
        if (_compiled.TryGetValue(_onlyFile ?? name, out var known))
            return (known, null);
        try
        {
            var fileName = _onlyFile;
            if (fileName is null)
            {
                var fileNames = await _folder!.ListAsync(cancellationToken).ConfigureAwait(false);
                if (fileNames.Where(file => Manifest.NameOf(file) == name).ToList() is not [var only])
                    return (null, NotOneFile(name, fileNames));
                fileName = only;
            }
            if (await _folder!.GetAsync(fileName, cancellationToken).ConfigureAwait(false) is not { } bytes)
                return (null, Unreadable(StateErrorCause.FileNotFound, $"There is no {fileName}.", "Check the file client's root."));
            var manifest = ManifestCompiler.Compile(fileName, SyntaxTree.Parse(bytes), _stores);
            return WrongDialect(manifest) is { } failure ? (null, failure) : (_compiled.GetOrAdd(_onlyFile ?? name, manifest), null);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            var cause = error is ClientException { Failure: ClientFailure.TooLarge }
                ? StateErrorCause.ParseError
                : StateErrorCause.FileNotFound;
            return (null, Unreadable(cause, $"The manifest cannot be read. {error.Message}", (error as ClientException)?.Help));
        }
    }

    private Failure? WrongDialect(Manifest manifest) =>
        (manifest.IsBroken, manifest.Dialect.KeysStartWithFileName, _onlyFile) switch
        {
            (false, false, null) => Unreadable(
                StateErrorCause.FileNotFound,
                $"{manifest.FileName} is in the `context` dialect, so it is a set of its own.",
                "Give its file name to the catalog, and leave that name out of its keys."
            ),
            (false, true, not null) => Unreadable(
                StateErrorCause.FileNotFound,
                $"{manifest.FileName} has no `_get` or `_set` block, so it belongs to the set of its folder.",
                $"Make the catalog from the folder alone, and start its keys with `{manifest.Name}.`."
            ),
            _ => null,
        };
}
