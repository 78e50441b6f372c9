using Microsoft.Extensions.Logging;

namespace ContextEngine.Lsp.Hosting;

/// <summary>Sends the log to the client, which shows it in its output channel.</summary>
internal sealed class ClientLog(ClientConnection connection) : ILogger
{
    /// <summary>Follows the client's trace setting.</summary>
    public LogLevel Level { get; private set; } = LogLevel.Information;

    public void SetTrace(string? trace) => Level = trace is "messages" or "verbose" ? LogLevel.Debug : LogLevel.Information;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= Level && logLevel != LogLevel.None;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (!IsEnabled(logLevel))
            return;

        // The stack trace is for a bug report, so it takes the trace setting to see it.
        var detail =
            exception is null ? ""
            : Level <= LogLevel.Debug ? $" {exception}"
            : $" {exception.GetType().Name}: {exception.Message}";
        connection.Log(logLevel, formatter(state, exception) + detail);
    }
}
