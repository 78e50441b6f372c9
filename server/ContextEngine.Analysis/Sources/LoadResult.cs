using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Sources;

/// <summary>The JSON that an <c>HTTP</c> or <c>File</c> load gets, before its map is applied.</summary>
/// <param name="Shape">What is known about the value.</param>
/// <param name="Origin">What messages call it in the middle of a sentence, such as "the file `site.json`".</param>
internal sealed record LoadResult(JsonShape Shape, string Origin)
{
    /// <summary>Returns null if nothing is known.</summary>
    public static LoadResult? Of(SetSources sources, Block load) =>
        load.Client switch
        {
            ClientKind.File when DataFiles.Of(sources, load) is { Content: { } data } => new(
                data.Shape,
                $"the file {MessageText.Code(load[PropertyKind.Key]!.Text!)}"
            ),
            _ => null,
        };
}
