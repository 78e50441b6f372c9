using ContextEngine.Clients;
using ContextEngine.Manifests.Model;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds Context Engine to an application's services.</summary>
public static class ContextEngineServiceCollectionExtensions
{
    /// <summary>
    /// Adds a scoped <see cref="State"/> with a scoped <see cref="InMemoryClient"/>. The manifests and the other clients are
    /// singletons. If the application registers a client interface, such as <see cref="IKvsClient"/>, it replaces the built-in client.
    /// </summary>
    /// <param name="services">The application's services.</param>
    /// <param name="manifests">The manifest folder, or a single manifest file in the <c>context</c> dialect.</param>
    /// <param name="configure">Sets the options.</param>
    /// <exception cref="DirectoryNotFoundException">There is no manifest at <paramref name="manifests"/>.</exception>
    /// <exception cref="ClientException">The KVS URL or the <c>.env</c> file is malformed.</exception>
    /// <exception cref="InvalidOperationException">The method has already been called on <paramref name="services"/>.</exception>
    public static IServiceCollection AddContextEngine(
        this IServiceCollection services,
        string manifests,
        Action<ContextEngineOptions>? configure = null
    )
    {
        if (services.Any(service => service.ServiceType == typeof(StateFactory)))
            throw new InvalidOperationException(
                "AddContextEngine was already called. To use a second manifest set, create its State yourself."
            );

        var options = new ContextEngineOptions();
        configure?.Invoke(options);
        var path = Path.GetFullPath(manifests);
        if (!Path.Exists(path) || (Directory.Exists(path) && !ContainsManifests(path)))
        {
            throw new DirectoryNotFoundException(
                $"There are no manifests at {path}. Pass the folder that directly contains them, and publish it with the application."
            );
        }
        var folder = File.Exists(path) ? Path.GetDirectoryName(path)! : path;

        services.TryAddSingleton(
            folder == path
                ? new ManifestCatalog(new FileClient(folder))
                : new ManifestCatalog(new FileClient(folder), Path.GetFileName(path), options.Stores.AsReadOnly())
        );
        AddClients(services, options, folder);
        services.AddSingleton(root => new StateFactory(root, services, options));
        services.TryAddScoped(scope => scope.GetRequiredService<StateFactory>().Create(scope));
        return services;
    }

    private static bool ContainsManifests(string folder) =>
        Directory.EnumerateFiles(folder).Any(file => Manifest.NameOf(Path.GetFileName(file)) is not null);

    /// <summary>Registers the clients. Those that own connections use factories, so that the container disposes them.</summary>
    private static void AddClients(IServiceCollection services, ContextEngineOptions options, string folder)
    {
        options.Db.BaseFolder ??= folder;
        services.TryAddScoped(_ => new InMemoryClient());
        services.TryAddScoped<IInMemoryClient>(scope => scope.GetRequiredService<InMemoryClient>());
        services.TryAddSingleton<IEnvClient>(new EnvClient(options.EnvFile));
        services.TryAddSingleton<IFileClient>(new FileClient(options.FileRoot ?? folder));
        services.TryAddSingleton<IHttpClient>(_ => new JsonHttpClient());
        services.TryAddSingleton<IDbClient>(_ => new DbClient(options.Db));
        if (options.KvsUrl is not { Length: > 0 } url)
            return;

        (KvsClient.Create(url) as IDisposable)?.Dispose(); // Reports a malformed URL at startup, not on the first request.
        services.TryAddSingleton(_ => KvsClient.Create(url, options.KvsEncoding));
    }
}
