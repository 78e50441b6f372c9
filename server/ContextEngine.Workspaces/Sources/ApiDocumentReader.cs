using System.Text.Json.Nodes;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Text;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;

namespace ContextEngine.Workspaces.Sources;

/// <summary>Reads an OpenAPI document. A <c>$ref</c> to another file or a URL is never followed, so what it describes is unknown.</summary>
internal static class ApiDocumentReader
{
    private const string Help = "Name an OpenAPI 3 document under `apis`. Until then, URLs are not checked against it.";

    public static ApiDocument Read(SourceInput input)
    {
        var (root, paths) = ApiSyntax.Parse(input);
        var document = ModelOf(root);
        return new(
            [.. paths.Select(path => PathOf(document, path.Name, path.Span))],
            [
                .. ServersOf(document)
                    .Select(BasePathOf)
                    .Where(segments => segments.Length > 0)
                    .DistinctBy(segments => string.Join('/', segments.Select(segment => segment.Text))),
            ]
        );
    }

    /// <summary>Follows a reference within the document. Returns null if it leads elsewhere, nowhere or in a circle.</summary>
    public static T? Resolve<T>(T? element)
        where T : class
    {
        const int MaxReferences = 32;
        try
        {
            for (var steps = 0; steps < MaxReferences; steps++)
            {
                object? target;
                switch (element)
                {
                    case OpenApiSchemaReference schema:
                        target = schema.Reference.IsExternal ? null : schema.Target;
                        break;
                    case OpenApiResponseReference response:
                        target = response.Reference.IsExternal ? null : response.Target;
                        break;
                    case OpenApiPathItemReference path:
                        target = path.Reference.IsExternal ? null : path.Target;
                        break;
                    case OpenApiMediaTypeReference media:
                        target = media.Reference.IsExternal ? null : media.Target;
                        break;
                    default:
                        return element;
                }
                element = target as T;
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library throws various exceptions for a malformed reference.
        }
        return null;
    }

    private static OpenApiDocument ModelOf(JsonObject root)
    {
        if (root["openapi"]?.ToString() is not ['3', ..] version)
        {
            var cause = root["swagger"] is null ? "it has no `openapi: 3.x` field" : "it is Swagger 2";
            throw new InvalidSourceException(default, $"The API document is not OpenAPI 3: {cause}.", Help);
        }
        // YAML reads an unquoted `3.1` as a number.
        root["openapi"] = version.Length < 5 ? $"{version}.0.0"[..5] : version;
        try
        {
            // This overload has no loader for other documents. Validation is off, since an error elsewhere must not stop the checks.
            var settings = new OpenApiReaderSettings { LoadExternalRefs = false, RuleSet = ValidationRuleSet.GetEmptyRuleSet() };
            if (new OpenApiJsonReader().Read(root, new Uri("file:///openapi.json"), settings).Document is { } document)
                return document;
        }
        catch (OpenApiUnsupportedSpecVersionException)
        {
            throw new InvalidSourceException(
                default,
                "The API document has an unsupported `openapi` version.",
                "Use version 3.0, 3.1 or 3.2."
            );
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library throws various exceptions for a value of the wrong kind, and their messages describe its own API.
        }
        throw new InvalidSourceException(
            default,
            "The API document does not have the structure of OpenAPI 3.",
            "Check it with an OpenAPI validator."
        );
    }

    // A path and an operation can have servers of their own.
    private static IEnumerable<OpenApiServer> ServersOf(OpenApiDocument document) =>
        (document.Servers ?? []).Concat(
            from path in document.Paths?.Values.Select(Resolve).OfType<IOpenApiPathItem>() ?? []
            from server in (path.Servers ?? []).Concat(path.Operations?.GetValueOrDefault(HttpMethod.Get)?.Servers ?? [])
            select server
        );

    private static PathSegment[] BasePathOf(OpenApiServer server)
    {
        var url = server.Url ?? "";
        foreach (var (name, variable) in server.Variables ?? new Dictionary<string, OpenApiServerVariable>())
            url = url.Replace($"{{{name}}}", variable?.Default);
        var host = url.IndexOf("//", StringComparison.Ordinal);
        return host < 0 ? PathSegment.OfApiPath(url) : [.. PathSegment.OfApiPath(url[host..]).Skip(1)];
    }

    private static ApiPath PathOf(OpenApiDocument document, string text, TextSpan span)
    {
        if (Resolve(document.Paths?.GetValueOrDefault(text)) is not { Operations: { Count: > 0 } operations })
            return new(text, span);
        var get = operations.GetValueOrDefault(HttpMethod.Get);
        return new(text, span)
        {
            Methods = [.. operations.Keys.Select(method => method.Method.ToUpperInvariant())],
            Summary = get?.Summary ?? get?.Description,
            IsDeprecated = get?.Deprecated == true,
            Response = get?.Responses is { } responses ? ResponseOf(responses, document) : null,
        };
    }

    private static SchemaShape? ResponseOf(OpenApiResponses responses, OpenApiDocument document)
    {
        List<IOpenApiSchema?> schemas = [];
        // `default` usually describes the errors.
        foreach (var (_, written) in responses.Where(each => each.Key is ['2', ..] || (each.Key == "default" && responses.Count == 1)))
        {
            if (Resolve(written) is not { } response)
                return null;
            foreach (var (type, media) in response.Content ?? new Dictionary<string, IOpenApiMediaType>())
            {
                if (type.Contains("json", StringComparison.OrdinalIgnoreCase) || type == "*/*")
                    schemas.Add(Resolve(media)?.Schema);
            }
        }
        return schemas.Count == 0 ? null : new(schemas, document);
    }
}
