using System.Collections.Concurrent;
using ContextEngine.Analysis;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Sources;

/// <summary>
/// The source files that the sets of one configuration have asked for, including those that do not exist. An entry is added before its
/// file is read, so a change is either seen by the read or found by <see cref="After"/>.
/// </summary>
internal sealed class SourceCache(SourceDisk disk) : SourceFiles
{
    private readonly ConcurrentDictionary<Request, Entry> _entries = new(concurrencyLevel: 1, capacity: 4);

    /// <summary>The canonical paths of the files that were asked for, whether or not they exist.</summary>
    public IEnumerable<string> Files =>
        _entries.Where(pair => !pair.Key.IsListing && pair.Key.Content != typeof(string)).Select(pair => pair.Value.RealPath);

    public override SourceFile<T>? Read<T>(string path) => (SourceFile<T>?)Get(new(path, typeof(T)), Load<T>);

    public override FolderEntry[]? List(string folder) => (FolderEntry[]?)Get(new(folder, typeof(FolderEntry)), disk.List);

    public override bool IsInside(string path, string folder) => CanonicalPath.IsWithin(RealPathOf(path), RealPathOf(folder));

    /// <summary>Returns a cache without the entries that the changes outdate, or this one if there are none.</summary>
    /// <param name="edited">Open files whose text changed.</param>
    /// <param name="changed">Files and folders that were created, changed or deleted on disk, or opened or closed.</param>
    public SourceCache After(List<string> edited, List<string> changed)
    {
        HashSet<Request>? outdated = null;
        KeyValuePair<Request, Entry>[] entries = [.. _entries];
        foreach (var (request, entry) in entries)
        {
            if (edited.Exists(entry.IsWithin) || changed.Exists(entry.IsWithin) || (request.IsListing && HasNewListing(entry, changed)))
                (outdated ??= []).Add(request);
        }
        if (outdated is null)
            return this;
        var next = new SourceCache(disk);
        foreach (var (request, entry) in entries)
        {
            if (!outdated.Contains(request))
                next._entries[request] = entry;
        }
        return next;
    }

    // Saving a file leaves its folder's listing as it was, and must not cause a check of the whole set.
    private bool HasNewListing(Entry folder, List<string> changed) =>
        changed.Exists(path => CanonicalPath.Same(Path.GetDirectoryName(path), folder.RealPath))
        && !(
            folder.Content is { IsValueCreated: true, Value: FolderEntry[] before }
            && disk.List(folder.Path) is { } after
            && before.SequenceEqual(after)
        );

    private string RealPathOf(string path) => (string)Get(new(path, typeof(string)), CanonicalPath.Resolve)!;

    private object? Get(Request request, Func<string, object?> load)
    {
        if (!_entries.TryGetValue(request, out var entry))
        {
            var path = CanonicalPath.Of(request.Path);
            var realPath = CanonicalPath.Resolve(path);
            disk.Watch(request.Path, realPath, request.IsListing);
            entry = _entries.GetOrAdd(request, new Entry(request.Path, path, realPath, new(() => load(path))));
        }
        return entry.Content.Value;
    }

    private SourceFile<T>? Load<T>(string path)
        where T : class
    {
        SourceInput? input = null;
        var reader = SourceReaders.For(typeof(T));
        try
        {
            input = disk.Read(path, reader.Subject);
            if (input?.DecodingError is { } error)
                return Invalid(error.Span, error.Message, error.Help);
            return input is null ? null : new(path, () => input.Text, (T)reader.Read(input), null);
        }
        catch (ClientException huge) when (huge.Failure == ClientFailure.TooLarge)
        {
            return Invalid(default, huge.Message, "Make the file smaller. Until then, loads are not checked against it.");
        }
        catch (ClientException unreadable)
        {
            return Invalid(default, unreadable.Message, unreadable.Help ?? "");
        }
        catch (InvalidSourceException invalid)
        {
            return Invalid(invalid.Span, invalid.Message, invalid.Help);
        }

        SourceFile<T> Invalid(TextSpan span, string message, string help)
        {
            var text = input?.Text ?? new("");
            return new(path, () => text, null, new(SourceLocation.In(path, text, span), message, help));
        }
    }

    private sealed record Request(string Path, Type Content)
    {
        public bool IsListing => Content == typeof(FolderEntry);
    }

    /// <param name="WrittenPath">The path before links are followed.</param>
    /// <param name="Path">The canonical path.</param>
    /// <param name="RealPath">The target, if the file is itself a link.</param>
    /// <param name="Content">The file or listing.</param>
    private sealed record Entry(string WrittenPath, string Path, string RealPath, Lazy<object?> Content)
    {
        public bool IsWithin(string path) =>
            CanonicalPath.IsWithin(WrittenPath, path) || CanonicalPath.IsWithin(Path, path) || CanonicalPath.IsWithin(RealPath, path);
    }
}
