using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace ContextEngine.Clients;

/// <summary>
/// Checks the manifests, Redis and the named database connections. Only a database that is down makes the application unhealthy:
/// without Redis, reads go to the source, and an error in a manifest affects only its keys.
/// </summary>
internal sealed class ContextEngineHealthCheck(IServiceProvider services) : IHealthCheck
{
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(5);

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        List<Task<Part>> probes = [];
        if (services.GetService<ManifestHost>() is { } manifests)
            probes.Add(Task.FromResult(new Part("manifests", ErrorOf(manifests), HealthStatus.Degraded)));
        if (services.GetService<IKvsClient>() is RedisClient redis)
            probes.Add(ProbeAsync("Redis", redis.ProbeAsync, HealthStatus.Degraded, cancellationToken));
        if (services.GetService<IDbClient>() is DbClient db)
        {
            var status = context.Registration.FailureStatus;
            probes.AddRange(
                db.ConnectionNames.Select(name =>
                    ProbeAsync($"database {name}", token => db.ProbeAsync(name, token), status, cancellationToken)
                )
            );
        }

        var parts = await Task.WhenAll(probes).ConfigureAwait(false);
        var failed = Array.FindAll(parts, part => part.Error is not null);
        return new(
            failed.Select(part => part.StatusIfFailed).DefaultIfEmpty(HealthStatus.Healthy).Min(),
            failed.Length > 0 ? string.Join('\n', failed.Select(part => $"{part.Name}: {part.Error}")) : null,
            data: parts.ToDictionary(part => part.Name, object (part) => part.Error ?? "ok")
        );
    }

    private static string? ErrorOf(ManifestHost manifests)
    {
        if (manifests.Rejection is { } reason)
            return $"The changed files were not loaded. {reason}";
        return manifests.Current.Errors is [_, ..] errors ? string.Join('\n', errors) : null;
    }

    private static async Task<Part> ProbeAsync(
        string name,
        Func<CancellationToken, Task> probe,
        HealthStatus statusIfFailed,
        CancellationToken cancellationToken
    )
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        timeout.CancelAfter(ProbeTimeout);
        try
        {
            await probe(timeout.Token).ConfigureAwait(false);
            return new(name, null, statusIfFailed);
        }
        catch (ClientException error)
        {
            return new(name, error.Message, statusIfFailed);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            return new(name, $"The server did not answer within {ProbeTimeout.TotalSeconds} s.", statusIfFailed);
        }
    }

    private sealed record Part(string Name, string? Error, HealthStatus StatusIfFailed);
}
