using ContextEngine.Clients;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>Finds and caches the nearest configuration in or above a folder. An unchanged file keeps the same instance.</summary>
internal sealed class ConfigurationCache
{
    private readonly Dictionary<string, Configuration?> _nearest = new(CanonicalPath.Comparer);
    private readonly Dictionary<string, Configuration> _lastRead = new(CanonicalPath.Comparer);
    private readonly Dictionary<string, SourceText> _buffers = new(CanonicalPath.Comparer);

    public Configuration? FindNearest(string folder)
    {
        if (_nearest.TryGetValue(folder, out var known))
            return known;
        return _nearest[folder] = Read(Path.Join(folder, Configuration.FileName))
            ?? (Path.GetDirectoryName(folder) is { } parent ? FindNearest(parent) : null);
    }

    public void SetBuffer(string path, SourceText? text)
    {
        if (text is null)
            _buffers.Remove(path);
        else
            _buffers[path] = text;
        Invalidate();
    }

    public void Invalidate() => _nearest.Clear();

    /// <summary>Whether a configuration file, or a path that one lists, is at or under <paramref name="path"/>.</summary>
    public bool IsAffectedBy(string path) =>
        _lastRead.Values.Any(configuration =>
            CanonicalPath.IsWithin(configuration.Path, path)
            || configuration.Manifests?.Any(listed => CanonicalPath.IsWithin(listed, path)) == true
            || configuration.Code?.Named.Any(listed => CanonicalPath.IsWithin(listed, path)) == true
        );

    private Configuration? Read(string path)
    {
        Configuration? fresh = null;
        if (_buffers.TryGetValue(path, out var text))
            fresh = ConfigurationReader.Read(path, text);
        else if (File.Exists(path))
            fresh = ReadDisk(path);

        if (fresh is null)
            _lastRead.Remove(path);
        else if (_lastRead.TryGetValue(path, out var last) && last.IsEquivalentTo(fresh))
            return last;
        else
            _lastRead[path] = fresh;
        return fresh;
    }

    private static Configuration? ReadDisk(string path)
    {
        try
        {
            if (LocalFile.Read(path, "The file") is not { } bytes)
                return null;
            var (text, _, error) = TextDecoder.Decode(bytes);
            var configuration = ConfigurationReader.Read(path, text);
            if (error is not null)
                configuration.Errors = [new(error.Span, error.Message, error.Help)];
            return configuration;
        }
        catch (ClientException unreadable)
        {
            return new(path, new("")) { Errors = [new(default, unreadable.Message, unreadable.Help)] };
        }
    }
}
