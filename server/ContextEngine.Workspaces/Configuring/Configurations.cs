using ContextEngine.Clients;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>Finds and caches the nearest configuration in or above a folder. An unchanged file keeps the same instance.</summary>
internal sealed class Configurations
{
    private readonly Dictionary<string, Configuration?> _above = new(CanonicalPath.Comparer);
    private readonly Dictionary<string, Configuration> _lastRead = new(CanonicalPath.Comparer);
    private readonly Dictionary<string, SourceText> _buffers = new(CanonicalPath.Comparer);

    public Configuration? Above(string folder)
    {
        if (_above.TryGetValue(folder, out var known))
            return known;
        return _above[folder] = Read(Path.Join(folder, Configuration.FileName))
            ?? (Path.GetDirectoryName(folder) is { } parent ? Above(parent) : null);
    }

    public void SetBuffer(string path, SourceText? text)
    {
        if (text is null)
            _buffers.Remove(path);
        else
            _buffers[path] = text;
        Forget();
    }

    public void Forget() => _above.Clear();

    /// <summary>Whether a configuration file, or a path that one lists, is at or under <paramref name="path"/>.</summary>
    public bool AnyConcerns(string path) =>
        _lastRead.Values.Any(configuration =>
            CanonicalPath.IsWithin(configuration.Path, path)
            || configuration.Manifests?.Any(listed => CanonicalPath.IsWithin(listed, path)) == true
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
        else if (_lastRead.TryGetValue(path, out var last) && last.SaysTheSameAs(fresh))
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
            var (text, _, fault) = TextDecoder.Decode(bytes);
            var configuration = ConfigurationReader.Read(path, text);
            if (fault is not null)
                configuration.Problems = [new(fault.Span, fault.Message, fault.Help)];
            return configuration;
        }
        catch (ClientException unreadable)
        {
            return new(path, new("")) { Problems = [new(default, unreadable.Message, unreadable.Help)] };
        }
    }
}
