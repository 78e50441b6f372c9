using System.Diagnostics.CodeAnalysis;
using ContextEngine.Clients;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds Context Engine to an application's services.</summary>
public static class ContextEngineServiceCollectionExtensions
{
    /// <summary>
    /// Adds a scoped <see cref="State"/> with a scoped <see cref="InMemoryClient"/>. The manifests are read as one version when the
    /// application starts, and the other clients are singletons. If the application registers a client interface, such as <see cref="IKvsClient"/>, it replaces the built-in client.
    /// </summary>
    /// <param name="services">The application's services.</param>
    /// <param name="manifests">The manifest folder, or a single manifest file in the <c>context</c> dialect.</param>
    /// <param name="configure">Sets the options.</param>
    /// <exception cref="DirectoryNotFoundException">There is no manifest at <paramref name="manifests"/>.</exception>
    /// <exception cref="ClientException">The KVS URL or the <c>.env</c> file is malformed.</exception>
    /// <exception cref="InvalidOperationException">The method has already been called on <paramref name="services"/>.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter.")]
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
        if (!Path.Exists(path) || (Directory.Exists(path) && !ManifestFiles.NamesIn(path, null).Any()))
        {
            throw new DirectoryNotFoundException(
                $"There are no manifests at {path}. Pass the folder that directly contains them, and publish it with the application."
            );
        }
        var folder = File.Exists(path) ? Path.GetDirectoryName(path)! : path;

        AddManifests(services, options, folder, onlyFile: folder == path ? null : Path.GetFileName(path));
        AddClients(services, options, folder);
        services.AddSingleton(root => new StateFactory(root, services, options));
        services.TryAddScoped(scope => scope.GetRequiredService<StateFactory>().Create(scope));
        return services;
    }

    /// <summary>
    /// Adds Context Engine with the options in a configuration section. Its setting <c>Manifests</c> is the path of the manifests,
    /// and the others have the names of <see cref="ContextEngineOptions"/>.
    /// </summary>
    /// <param name="services">The application's services.</param>
    /// <param name="configuration">The section, such as <c>builder.Configuration.GetSection("ContextEngine")</c>.</param>
    /// <param name="configure">Sets further options, after the section has been read.</param>
    /// <exception cref="InvalidOperationException">A setting is missing, unknown or malformed.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter.")]
    public static IServiceCollection AddContextEngine(
        this IServiceCollection services,
        IConfiguration configuration,
        Action<ContextEngineOptions>? configure = null
    )
    {
        var manifests = configuration.GetSection(OptionsBinder.ManifestsKey);
        if (string.IsNullOrEmpty(manifests.Value))
            throw new InvalidOperationException($"The setting `{manifests.Path}` is missing. Set it to the folder of the manifests.");
        return services.AddContextEngine(manifests.Value, options =>
        {
            OptionsBinder.Bind(configuration, options);
            configure?.Invoke(options);
        });
    }

    private static void AddManifests(IServiceCollection services, ContextEngineOptions options, string folder, string? onlyFile)
    {
        if (onlyFile is not null)
            _ = new ManifestCatalog(new FileClient(folder), onlyFile, options.Stores.AsReadOnly()); // Reports an unknown client at once.
        if (services.Any(service => service.ServiceType == typeof(ManifestCatalog) && !service.IsKeyedService))
            return;

        services.AddSingleton(root => new ManifestHost(
            folder,
            onlyFile,
            options,
            root.GetService<ILoggerFactory>()?.CreateLogger<ManifestCatalog>() ?? NullLogger<ManifestCatalog>.Instance,
            root.GetService<TimeProvider>() ?? TimeProvider.System
        ));
        // Transient, so that each request gets the current version and keeps it to its end.
        services.AddTransient(provider => provider.GetRequiredService<ManifestHost>().Current.Catalog);
        services.AddHostedService(root => new ManifestStartup(root));
    }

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
        if (options.Redis is { } connection)
        {
            services.TryAddSingleton<IKvsClient>(root => new RedisClient(connection(root), options.KvsEncoding));
            return;
        }
        if (options.KvsUrl is not { Length: > 0 } url)
            return;

        (KvsClient.Create(url) as IDisposable)?.Dispose(); // Reports a malformed URL at startup, not on the first request.
        services.TryAddSingleton(_ => KvsClient.Create(url, options.KvsEncoding));
    }
}
