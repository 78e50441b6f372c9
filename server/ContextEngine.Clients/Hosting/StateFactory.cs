using ContextEngine.Manifests.Language;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace ContextEngine.Clients;

/// <summary>Creates the <see cref="State"/> of each scope, and rejects registrations that would share values between users.</summary>
internal sealed class StateFactory
{
    private readonly IServiceProvider _root;
    private readonly Func<IServiceProvider, IReadOnlyDictionary<string, Value>>? _inputs;
    private readonly StateOptions _options;

    public StateFactory(IServiceProvider root, IServiceCollection services, ContextEngineOptions options)
    {
        if (services.Any(IsSharedMemory))
            throw new InvalidOperationException("The InMemory client is a singleton, so all users would share it. Register it as scoped.");
        _root = root;
        _inputs = options.Inputs;
        _options = options.State with
        {
            Logger = options.State.Logger ?? root.GetService<ILoggerFactory>()?.CreateLogger<State>(),
            ScopedClients = ScopedClientsOf(services),
        };
    }

    public State Create(IServiceProvider scope)
    {
        if (scope == _root)
            throw new InvalidOperationException(
                "A State belongs to one request, so it cannot be resolved from the root provider or by a singleton. Resolve it from a scope: CreateScope()."
            );

        var clients = new StateClients
        {
            InMemory = scope.GetService<IInMemoryClient>(),
            Env = scope.GetService<IEnvClient>(),
            Kvs = scope.GetService<IKvsClient>(),
            File = scope.GetService<IFileClient>(),
            Http = scope.GetService<IHttpClient>(),
            Db = scope.GetService<IDbClient>(),
        };
        return new(
            scope.GetRequiredService<ManifestCatalog>(),
            clients,
            _inputs is null ? _options : _options with { Inputs = _inputs(scope) }
        );
    }

    /// <summary>A client that is not a singleton may wrap something that is not thread-safe, such as a <c>DbContext</c>.</summary>
    private static HashSet<ClientKind> ScopedClientsOf(IServiceCollection services)
    {
        (ClientKind Kind, Type Type)[] clients =
        [
            (ClientKind.Env, typeof(IEnvClient)),
            (ClientKind.Kvs, typeof(IKvsClient)),
            (ClientKind.File, typeof(IFileClient)),
            (ClientKind.Http, typeof(IHttpClient)),
            (ClientKind.Db, typeof(IDbClient)),
        ];
        return [.. clients.Where(client => IsScoped(client.Type)).Select(client => client.Kind)];

        bool IsScoped(Type type) =>
            services.LastOrDefault(service => service.ServiceType == type && !service.IsKeyedService)
                is { Lifetime: not ServiceLifetime.Singleton };
    }

    private static bool IsSharedMemory(ServiceDescriptor service) =>
        service is { Lifetime: ServiceLifetime.Singleton, IsKeyedService: false }
        && (service.ServiceType == typeof(IInMemoryClient) || service.ServiceType == typeof(InMemoryClient));
}
