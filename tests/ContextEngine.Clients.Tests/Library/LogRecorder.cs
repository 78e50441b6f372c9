using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace ContextEngine.Clients.Tests.Library;

internal sealed class LogRecorder : ILoggerProvider, ILogger
{
    public ConcurrentQueue<string> Lines { get; } = [];

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable BeginScope<TState>(TState state)
        where TState : notnull => this;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception exception,
        Func<TState, Exception, string> formatter
    ) => Lines.Enqueue(formatter(state, exception));

    public void Dispose() { }
}
