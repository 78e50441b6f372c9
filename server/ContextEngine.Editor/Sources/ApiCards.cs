using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Cards;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Sources;

/// <summary>Builds the cards for the paths of an API, and for the fields of a response or a data file.</summary>
internal static class ApiCards
{
    private const int MaxDescriptionLength = 1500;

    public static (TextSpan Span, Card Card)? At(SetSources sources, SourceSite site)
    {
        if (site.Property.Kind == PropertyKind.Url)
            return ApiUrl.Of(sources, site.Load) is { Path: { } path } url ? (SpanOfPath(site, url), Of(path)) : null;
        if (site.Entry is not { Entry.Value: YamlScalar scalar, Source: var source } || LoadResult.Of(sources, site.Load) is not { } result)
            return null;
        return result.Shape.Row?.Find(source) is { Field: not null } found
            ? (scalar.Span, Of(found.Parent, source[found.Start..]).AddParagraph($"A field of {result.Origin.Replace("`", "")}."))
            : null;
    }

    /// <summary>The part of the URL after the start that the configuration names.</summary>
    public static TextSpan SpanOfPath(SourceSite site, ApiUrl url) =>
        site.Property.Entry.Value is YamlScalar scalar && url.PathStart < scalar.Value.Length
            ? scalar.SourceSpan(url.PathStart, scalar.Value.Length)
            : site.Property.Entry.Value.Span;

    public static Card Of(ApiPath path) =>
        Describe(new Card().AddListing(path.MayAllowGet ? $"GET {path.Text}" : path.Text), path.IsDeprecated, path.Summary);

    public static Card Of(JsonShape parent, string name)
    {
        var field = parent.Field(name)!;
        string?[] traits = [parent.IsOptional(name) ? "optional" : null, field.IsNullable ? "nullable" : null];
        var comment = string.Join(", ", traits.OfType<string>());
        var title = (field.Type is { } type ? $"{name}: {type}" : name) + (comment.Length > 0 ? $"  # {comment}" : "");
        return Describe(new Card().AddListing(title), field.IsDeprecated, field.Description);
    }

    private static Card Describe(Card card, bool isDeprecated, string? description)
    {
        if (isDeprecated)
            card.AddParagraph(TextRun.Strong("Deprecated"), ".");
        return string.IsNullOrWhiteSpace(description) ? card : card.AddParagraph(Phrases.Shorten(description.Trim(), MaxDescriptionLength));
    }
}
