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
            ClientKind.Http when ApiUrl.Of(sources, load)?.Path is { Response: { } response } path => new(
                response,
                $"the response of {MessageText.Code($"GET {path.Text}")}"
            ),
            _ => null,
        };

    /// <summary>The type of the part of the result that a key gets, or null if that is unknown.</summary>
    public static SourceType? TypeOf(SetSources sources, Block load, Key key)
    {
        if (Of(sources, load) is not { } result || result.PartFor(load, key) is not ({ Type: { } type } shape, var path))
            return null;
        return new(shape.Compatible, type, path.Length == 0 ? result.Origin : $"the field {MessageText.Code(path)} in {result.Origin}");
    }

    private (JsonShape? Shape, string Path) PartFor(Block load, Key key)
    {
        if (key == load.Owner && load.Pick is null)
            return (load.Map is null ? Shape : null, "");
        if (SourceTypes.EntryOf(load, key) is { } entry)
            return (Shape.Row?.Find(entry.Source).Field, entry.Source);
        var (above, path) = PartFor(load, key.Parent!);
        return (above?.Field(key.Name), path.Length == 0 ? key.Name : $"{path}.{key.Name}");
    }
}
