using ContextEngine.Clients;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds Context Engine to an application's health checks.</summary>
public static class ContextEngineHealthChecksBuilderExtensions
{
    /// <summary>
    /// Adds a check of the manifests, Redis and the named database connections. An error in a manifest, or a Redis that does not
    /// answer, gives <see cref="HealthStatus.Degraded"/>.
    /// </summary>
    /// <param name="builder">The application's health checks.</param>
    /// <param name="name">The name of the check.</param>
    /// <param name="failureStatus">The status when a database cannot be reached. The default is <see cref="HealthStatus.Unhealthy"/>.</param>
    /// <param name="tags">Tags by which an endpoint can select the check.</param>
    public static IHealthChecksBuilder AddContextEngine(
        this IHealthChecksBuilder builder,
        string name = "context-engine",
        HealthStatus? failureStatus = null,
        IEnumerable<string>? tags = null
    ) => builder.Add(new(name, services => new ContextEngineHealthCheck(services), failureStatus, tags));
}
