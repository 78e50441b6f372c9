using Newtonsoft.Json.Linq;

namespace ContextEngine.Lsp;

/// <summary>The capabilities and options that the client sent in <c>initialize</c>. Any of them may be missing.</summary>
internal sealed class ClientFeatures(JToken? initializeParams)
{
    /// <summary>Whether the client has the commands that the VS Code extension registers.</summary>
    public bool HasCommands { get; } = initializeParams.At("initializationOptions.clientCommands") is JValue { Value: true };

    /// <summary>Whether the client shows a diagnostic's code as a link.</summary>
    public bool HasCodeLinks { get; } =
        initializeParams.At("capabilities.textDocument.publishDiagnostics.codeDescriptionSupport") is JValue { Value: true };

    public bool IsTrusted { get; } = initializeParams.At("initializationOptions.trusted") is not JValue { Value: false };

    /// <summary>Rejects the request in an untrusted workspace. <paramref name="action"/> completes "Trust it to".</summary>
    public void RequireTrust(string action)
    {
        if (!IsTrusted)
            throw new RequestFailedException($"This workspace is not trusted. Trust it to {action}.");
    }

    /// <summary>Whether a capability, such as <c>textDocument.definition.linkSupport</c>, is true or an object.</summary>
    public bool Supports(string capability) => Capability(capability) is JValue { Value: true } or JObject;

    /// <summary>Whether a list, such as <c>textDocument.hover.contentFormat</c>, contains a value.</summary>
    public bool Supports(string capability, string value) =>
        Capability(capability) is JArray values && values.Any(item => item is JValue { Value: string text } && text == value);

    private JToken? Capability(string path) => initializeParams.At("capabilities").At(path);
}
