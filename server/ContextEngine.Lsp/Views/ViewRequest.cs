using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Views;

/// <summary>The parameters of the custom requests in docs/protocol.md. Each request uses only some of them.</summary>
internal sealed record ViewRequest(DocumentUri? Uri, string? Key, Position? Position, string? Query, string? Profile, string? Scope)
{
    /// <summary>Registers a request about the manifest at <c>uri</c>. The response is null if that file is not a manifest.</summary>
    public static void Register(Routes routes, string name, Func<RequestContext, ManifestFile, ViewRequest, object?> answer) =>
        routes.Request<ViewRequest, object?>($"contextEngine/{name}", (context, request) =>
            context.FileAt(request?.Uri ?? throw Missing("uri")) is { } file ? answer(context, file, request) : null
        );

    public static RequestFailedException Missing(string name) => new($"'{name}' is missing.", RequestFailedException.InvalidParams);

    public Key? KeyIn(ManifestFile file) => Key is null ? null : file.Set.Manifests.Find(Key).Key;
}
