using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace ContextEngine.Runtime.Tracing;

/// <summary>The engine's log messages and spans. Spans contain only names, never a store key or a value.</summary>
internal static partial class Telemetry
{
    private static readonly ActivitySource Source = new(State.ActivitySourceName);

    public static bool IsEnabled => Source.HasListeners();

    public static Activity? Start(string action, string key, string? client = null) =>
        IsEnabled
            ? Source
                .StartActivity($"{action} {key}", client is null ? ActivityKind.Internal : ActivityKind.Client)
                ?.SetTag("context_engine.action", action)
                .SetTag("context_engine.key", key)
                .SetTag("context_engine.client", client)
            : null;

    [LoggerMessage(EventId = 1, Level = LogLevel.Debug, Message = "{Key}: {Action} {Client} {Target}: {Outcome}")]
    public static partial void Called(ILogger logger, string key, string action, string? client, string? target, string outcome);

    [LoggerMessage(EventId = 2, Level = LogLevel.Warning, Message = "{Key}: {Warning}")]
    public static partial void Warned(ILogger logger, string key, string warning);
}
