using System.Collections.Concurrent;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Runtime;

/// <summary>
/// A set of manifests. Each file is read and compiled on first use, and then cached unless it has a syntax error.
/// Create one per application: it is thread-safe, and all requests share it.
/// </summary>
public sealed class ManifestCatalog
{
    private readonly ConcurrentDictionary<string, Manifest> _compiled = [];
    private readonly ConcurrentDictionary<string, (byte[] Bytes, Manifest Manifest)> _lastCompiled = [];
    private readonly ConcurrentDictionary<string, Key> _found = [];
    private readonly ManifestSet? _set;
    private readonly IFileClient? _folder;
    private readonly string? _onlyFile;
    private readonly Dictionary<string, ClientKind>? _stores;

    /// <summary>The manifests directly in a folder, where <c>shop.yml</c> owns the keys <c>shop.*</c>.</summary>
    /// <param name="folder">A file client whose root is the folder.</param>
    public ManifestCatalog(IFileClient folder) => _folder = folder ?? throw new ArgumentNullException(nameof(folder));

    /// <summary>One manifest in the <c>context</c> dialect, whose keys start at its root.</summary>
    /// <param name="folder">A file client whose root contains the file.</param>
    /// <param name="fileName">The manifest's file name.</param>
    /// <param name="stores">Maps custom store names to clients, such as <c>Accounts</c> to <c>Db</c>.</param>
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
                    $"Unknown client `{store.Value}`. Use one of {string.Join(", ", Vocabulary.Clients.Select(client => client.Name))}.",
                    nameof(stores)
                )
        );
    }

    internal ManifestCatalog(ManifestSet set) => _set = set;

    /// <summary>The key, if <see cref="FindAsync"/> has found it before.</summary>
    internal Key? FindKnown(string path) => _found.TryGetValue(path, out var key) ? key : null;

    /// <summary>Returns the key at a path, or an error.</summary>
    internal ValueTask<(Key? Key, ErrorInfo? Error)> FindAsync(string path, CancellationToken cancellationToken)
    {
        var name = path.IndexOf('.') is var dot and >= 0 ? path[..dot] : path;
        if (_set is not null)
            return new(FindIn(FindInSet(_set, name), path));
        return _compiled.TryGetValue(_onlyFile ?? name, out var known)
            ? new(FindIn((known, null), path))
            : ReadAndFindAsync(name, path, cancellationToken);
    }

    /// <summary>Compiles a file, unless the same bytes were compiled last time. A file with a syntax error is read again by each lookup.</summary>
    internal Manifest Compile(string fileName, byte[] bytes)
    {
        if (_lastCompiled.TryGetValue(fileName, out var last) && last.Bytes.AsSpan().SequenceEqual(bytes))
            return last.Manifest;
        var manifest = ManifestCompiler.Compile(fileName, SyntaxTree.Parse(bytes), _stores);
        _lastCompiled[fileName] = (bytes, manifest);
        return manifest;
    }

    internal static ErrorInfo Undeclared(string path, Key reached)
    {
        const int MaxListed = 12;
        var owner = reached.Parent is null ? reached.Manifest.FileName : $"`{reached.Path}`";
        var names = string.Join(", ", reached.Children.Take(MaxListed).Select(child => $"`{child.Name}`"));
        var help = reached.IsLeaf
            ? $"{owner} has no child keys. Declare the key there."
            : $"{owner} has {names}{(reached.Children.Length > MaxListed ? " and more" : "")}.";
        return new(StateErrorKind.KeyNotFound, null, $"The key `{path}` is not declared.", help, ManifestSpan.Of(reached));
    }

    private (Key?, ErrorInfo?) FindIn((Manifest? Manifest, ErrorInfo? Error) file, string path)
    {
        if (file.Manifest is not { } manifest)
            return (null, file.Error);
        if (manifest.SyntaxErrors is [var syntaxError, ..])
        {
            return (
                null,
                new(
                    StateErrorKind.ManifestLoadFailed,
                    StateErrorCause.ParseError,
                    $"{syntaxError.Message} {manifest.FileName} could not be loaded.",
                    syntaxError.Help,
                    new(manifest, syntaxError.Span)
                )
            );
        }
        var lookup = manifest.Find(path);
        return lookup.Key is { } key ? (_found[path] = key, null) : (null, Undeclared(path, lookup.Reached!));
    }

    private static (Manifest?, ErrorInfo?) FindInSet(ManifestSet set, string name)
    {
        if (!set.Dialect.KeysStartWithFileName)
            return (set.Manifests[0], null);
        if (set.Named(name) is { } manifest)
            return (manifest, null);
        return (null, MissingOrAmbiguous(name, [.. set.Manifests.Select(other => other.FileName)]));
    }

    private static ErrorInfo MissingOrAmbiguous(string name, IReadOnlyList<string> fileNames)
    {
        const int MaxListed = 12;
        var matches = fileNames.Where(file => Manifest.NameOf(file) == name).Order(StringComparer.Ordinal).ToList();
        if (matches.Count > 1)
            return Unreadable(
                StateErrorCause.AmbiguousFile,
                $"{string.Join(" and ", matches)} have the same manifest name, `{name}`.",
                "Rename or delete one of them."
            );
        var others = fileNames.Select(Manifest.NameOf).OfType<string>().Distinct().Order(StringComparer.Ordinal).ToList();
        var list = others.Count is > 0 and <= MaxListed ? $": {string.Join(", ", others.Select(other => $"`{other}`"))}" : "";
        return Unreadable(
            StateErrorCause.FileNotFound,
            $"The manifest {name}.yml was not found.",
            $"A key starts with the name of its manifest{list}."
        );
    }

    private static ErrorInfo Unreadable(StateErrorCause cause, string reason, string? help) =>
        new(StateErrorKind.ManifestLoadFailed, cause, reason, help, null);

    private async ValueTask<(Key?, ErrorInfo?)> ReadAndFindAsync(string name, string path, CancellationToken cancellationToken) =>
        FindIn(await ReadAsync(name, cancellationToken).ConfigureAwait(false), path);

    // Read errors are not cached: the cause may be temporary, and callers can request any number of unknown names.
    private async ValueTask<(Manifest?, ErrorInfo?)> ReadAsync(string name, CancellationToken cancellationToken)
    {
        try
        {
            var fileName = _onlyFile;
            if (fileName is null)
            {
                var fileNames = await _folder!.ListAsync(cancellationToken).ConfigureAwait(false);
                if (fileNames.Where(file => Manifest.NameOf(file) == name).ToList() is not [var only])
                    return (null, MissingOrAmbiguous(name, fileNames));
                fileName = only;
            }
            if (await _folder!.GetAsync(fileName, cancellationToken).ConfigureAwait(false) is not { } bytes)
                return (
                    null,
                    Unreadable(StateErrorCause.FileNotFound, $"The manifest {fileName} was not found.", "Check the file client's root.")
                );
            var manifest = Compile(fileName, bytes);
            if (manifest.HasSyntaxErrors)
                return (manifest, null);
            return WrongDialect(manifest) is { } error ? (null, error) : (_compiled.GetOrAdd(_onlyFile ?? name, manifest), null);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            var cause = exception is ClientException { Failure: ClientFailure.TooLarge }
                ? StateErrorCause.ParseError
                : StateErrorCause.FileNotFound;
            return (
                null,
                Unreadable(
                    cause,
                    ErrorInfo.JoinSentences(exception.Message, "The manifest could not be read."),
                    (exception as ClientException)?.Help
                )
            );
        }
    }

    private ErrorInfo? WrongDialect(Manifest manifest) =>
        (manifest.HasSyntaxErrors, manifest.Dialect.KeysStartWithFileName, _onlyFile) switch
        {
            (false, false, null) => Unreadable(
                StateErrorCause.FileNotFound,
                $"{manifest.FileName} is in the `context` dialect, so it is a separate manifest set.",
                "Pass its file name to the `ManifestCatalog` constructor, and omit that name from its keys."
            ),
            (false, true, not null) => Unreadable(
                StateErrorCause.FileNotFound,
                $"{manifest.FileName} has no `_get` or `_set` block, so it belongs to the set of its folder.",
                $"Create the `ManifestCatalog` without a file name, and start the keys with `{manifest.Name}.`."
            ),
            _ => null,
        };
}
