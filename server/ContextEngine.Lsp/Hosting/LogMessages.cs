using Microsoft.Extensions.Logging;

namespace ContextEngine.Lsp.Hosting;

/// <summary>All log messages of the server.</summary>
internal static partial class LogMessages
{
    [LoggerMessage(LogLevel.Information, "Context Engine {Version} has started.")]
    public static partial void Started(this ILogger log, string version);

    [LoggerMessage(LogLevel.Information, "Found {Sets} manifest sets in {Milliseconds} ms.")]
    public static partial void Indexed(this ILogger log, int sets, long milliseconds);

    [LoggerMessage(LogLevel.Debug, "Checked in {Milliseconds} ms.")]
    public static partial void Checked(this ILogger log, long milliseconds);

    [LoggerMessage(LogLevel.Debug, "Scanned the application code in {Milliseconds} ms.")]
    public static partial void Scanned(this ILogger log, long milliseconds);

    [LoggerMessage(LogLevel.Information, "No code uses the keys of {Set} yet.")]
    public static partial void FoundNoCode(this ILogger log, string set);

    [LoggerMessage(LogLevel.Warning, "Ignored {Method}: {Reason}")]
    public static partial void Ignored(this ILogger log, string method, string reason);

    [LoggerMessage(LogLevel.Warning, "Cannot watch {Folder}. Changes on disk may be missed until a file is opened or saved.")]
    public static partial void CannotWatch(this ILogger log, string folder, Exception error);

    [LoggerMessage(LogLevel.Error, "{Work} failed. This is a bug in Context Engine.")]
    public static partial void Failed(this ILogger log, string work, Exception error);
}
