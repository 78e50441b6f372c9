using Microsoft.Extensions.Logging;

namespace ContextEngine.Lsp.Hosting;

/// <summary>Sends the log to the client, which shows it in its output channel.</summary>
internal sealed class ClientLog(ClientConnection connection) : ILogger
{
    /// <summary>The minimum log level, which follows the client's trace setting.</summary>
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

        // Stack traces are only useful for bug reports, so they are logged only when tracing is on.
        var detail = exception switch
        {
            null => "",
            _ when Level <= LogLevel.Debug => $" {exception}",
            _ => $" {exception.GetType().Name}: {exception.Message}",
        };
        connection.Log(logLevel, formatter(state, exception) + detail);
    }
}
