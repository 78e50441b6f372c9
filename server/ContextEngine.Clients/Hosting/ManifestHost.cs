using Microsoft.Extensions.Logging;

namespace ContextEngine.Clients;

/// <summary>Provides the current version of an application's manifests, and replaces it as a whole when the files change.</summary>
internal sealed partial class ManifestHost : IDisposable
{
    // Polling, because file system events are unreliable on mounted volumes and behind links.
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(2);

    private readonly string _folder;
    private readonly string? _onlyFile;
    private readonly Dictionary<string, string> _stores;
    private readonly bool _reload;
    private readonly ILogger _logger;
    private readonly ITimer? _timer;
    private readonly Lock _polling = new();
    private volatile ManifestVersion _current;
    private volatile string? _rejection;
    private string _lastStamp;
    private string _handledStamp;

    public ManifestHost(string folder, string? onlyFile, ContextEngineOptions options, ILogger logger, TimeProvider time)
    {
        (_folder, _onlyFile, _stores, _reload, _logger) = (folder, onlyFile, new(options.Stores), options.ReloadManifests, logger);
        _lastStamp = _handledStamp = ManifestFiles.Stamp(folder, onlyFile);
        _current = new(ManifestFiles.Read(folder, onlyFile), onlyFile, _stores, previous: null);

        foreach (var error in _current.Errors)
            LogError(error);
        if (options.FailOnManifestErrors && _current.Errors.Count > 0)
            throw new InvalidOperationException($"The manifests in {folder} have errors:\n{string.Join('\n', _current.Errors)}");

        if (!IsFinal)
            _timer = time.CreateTimer(_ => Poll(), null, PollInterval, PollInterval);
    }

    public ManifestVersion Current => _current;

    /// <summary>Why the files on disk are not in use, or null if they are.</summary>
    public string? Rejection => _rejection;

    /// <summary>Without reloading, only a version with errors is ever replaced, so that an error is not kept until a restart.</summary>
    private bool IsFinal => !ExpectsChange && _current.UnparsedFiles == 0;

    private bool ExpectsChange => _reload || _current.Errors.Count > 0;

    public void Dispose() => _timer?.Dispose();

    private void Poll()
    {
        if (IsFinal || !_polling.TryEnter())
            return;
        try
        {
            var stamp = ManifestFiles.Stamp(_folder, _onlyFile);
            // A deployment that copies files one at a time is read only after it has been quiet for one interval.
            var isSettled = stamp == _lastStamp;
            _lastStamp = stamp;
            if (!isSettled || stamp == _handledStamp)
                return;

            var files = ManifestFiles.Read(_folder, _onlyFile);
            if (ManifestFiles.Stamp(_folder, _onlyFile) != stamp)
                return;
            _handledStamp = stamp;
            Consider(files);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // An exception on a timer's thread would end the process.
            _handledStamp = "unread";
            Reject($"They could not be read: {error.Message}");
        }
        finally
        {
            _polling.Exit();
        }
    }

    private void Consider(ManifestFiles files)
    {
        if (files.HasSameContents(_current.Files))
        {
            _rejection = null;
            return;
        }
        if (files.Contents.Count == 0)
        {
            Reject("There are no manifests.");
            return;
        }

        var next = new ManifestVersion(files, _onlyFile, _stores, _current);
        var newErrors = next.Errors.Where(error => !_current.Errors.Any(error.IsSameAs)).ToList();
        if (newErrors.Count > 0)
        {
            Reject($"They have errors:\n{string.Join('\n', newErrors)}");
        }
        else if (_reload || next.Errors.Count < _current.Errors.Count || next.UnparsedFiles < _current.UnparsedFiles)
        {
            (_current, _rejection) = (next, null);
            LogReloaded(_folder);
        }
    }

    private void Reject(string reason)
    {
        if (!ExpectsChange)
            return;
        if (reason != _rejection)
            LogRejected(_folder, reason);
        _rejection = reason;
    }

    [LoggerMessage(1, LogLevel.Error, "Manifest error: {Error}")]
    private partial void LogError(ManifestError error);

    [LoggerMessage(2, LogLevel.Information, "Loaded a new version of the manifests in {Folder}.")]
    private partial void LogReloaded(string folder);

    [LoggerMessage(3, LogLevel.Error, "The changed manifests in {Folder} were not loaded, so the previous version stays in use. {Reason}")]
    private partial void LogRejected(string folder, string reason);
}
