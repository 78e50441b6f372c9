using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Sources;

/// <summary>An OpenAPI document.</summary>
/// <param name="Paths">Its paths, in the order of the file.</param>
/// <param name="BasePaths">The segments after the host in each of its <c>servers</c>.</param>
internal sealed record ApiDocument(ApiPath[] Paths, PathSegment[][] BasePaths);

/// <summary>A path of an API, such as <c>/orgs/{org}/flags</c>, and where the document declares it.</summary>
internal sealed record ApiPath(string Text, TextSpan Span)
{
    public PathSegment[] Segments { get; } = PathSegment.OfApiPath(Text);

    /// <summary>Its HTTP methods in upper case. Null if they are in another file.</summary>
    public string[]? Methods { get; init; }

    public bool MayAllowGet => Methods?.Contains("GET") != false;

    /// <summary>The summary of its <c>GET</c>.</summary>
    public string? Summary { get; init; }

    public bool IsDeprecated { get; init; }

    /// <summary>The JSON of a successful <c>GET</c>, or null if the document does not describe it.</summary>
    public JsonShape? Response { get; init; }
}
