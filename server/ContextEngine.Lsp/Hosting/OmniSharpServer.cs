using System.IO.Pipelines;
using ContextEngine.Lsp.Transport;
using Microsoft.Extensions.DependencyInjection;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.JsonRpc;
using OmniSharp.Extensions.JsonRpc.Server;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using OmniSharp.Extensions.LanguageServer.Server;

namespace ContextEngine.Lsp.Hosting;

/// <summary>Sets OmniSharp up with as little scanning and reflection as it allows.</summary>
internal static class OmniSharpServer
{
    public static string Version { get; } = typeof(OmniSharpServer).Assembly.GetName().Version!.ToString(3);

    public static LanguageServer Create(Stream output, Routes routes)
    {
        var options = new LanguageServerOptions
        {
            // MessageReader reads the input.
            Input = PipeReader.Create(Stream.Null),
            Output = new MessageWriter(output),
            ServerInfo = new ServerInfo { Name = "Context Engine", Version = Version },
            UseAssemblyAttributeScanning = true,
        };
        options.Services.AddSingleton<IOutputFilter>(new SendEverything());
        options.OnInitialized(
            (_, _, result, _) =>
            {
                result.Capabilities.Workspace = new();
                routes.DeclareAll(result.Capabilities);
                return Task.CompletedTask;
            }
        );
        return LanguageServer.Create(options);
    }

    /// <summary>
    /// Removes the client's capabilities from <c>initialize</c>. With them, OmniSharp would register some server capabilities
    /// dynamically, drop others, and fail on unknown values. Parsing them would also take longer than the first check.
    /// </summary>
    public static Request WithoutCapabilities(Request initialize) =>
        new(initialize.Id, initialize.Method, new JObject { ["capabilities"] = new JObject() });

    /// <summary>Lets error responses through before the handshake, which OmniSharp would not. <see cref="ClientConnection"/> queues other messages.</summary>
    private sealed class SendEverything : IOutputFilter
    {
        public bool ShouldOutput(object value) => true;
    }
}
