using ContextEngine.Editor.Cards;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Completion;

/// <summary>Suggests the properties that a block does not declare yet: first required, then optional, then inherited ones.</summary>
internal static class PropertySuggestions
{
    public static IEnumerable<Suggestion> Of(CompletionSite site, BlockKind kind)
    {
        var written = Array.FindAll(site.Own?.OwnProperties ?? [], property => !property.Entry.Key.Span.Touches(site.Offset));
        var block = site.Effective;
        var names = Vocabulary
            .PropertiesOf(kind)
            .Where(term => !Array.Exists(written, property => property.Kind == term.Kind) && IsApplicable(site, kind, term))
            .Select(term =>
                (
                    Term: term,
                    From: block?.Find(term.Kind)?.DeclaredOn is { } from && from != site.Key && !Vocabulary.IsConstraint(term.Kind)
                        ? from
                        : null
                )
            )
            .OrderBy(each => each.From is not null)
            .ThenByDescending(each => each.From is null && IsRequired(block, each.Term))
            .Select(each =>
                Suggest(site, each.Term) with
                {
                    Detail = DetailOf(each.From, IsRequired(block, each.Term)),
                    Documentation = new Card().AddParagraph(TextRun.Markdown(each.Term.Description)),
                }
            );
        return Array.Exists(written, property => property.Term is not null)
            ? names
            : names.Concat(BlockSuggestions.Snippets(site, kind, withName: false));
    }

    private static string? DetailOf(Key? inheritedFrom, bool isRequired)
    {
        if (inheritedFrom is not null)
            return $"overrides {inheritedFrom.Path}";
        return isRequired ? "required" : null;
    }

    private static bool IsRequired(Block? block, PropertyDefinition term) =>
        term.Kind == PropertyKind.Client || block?.Use?.Required.Contains(term.Kind) == true;

    private static bool IsApplicable(CompletionSite site, BlockKind kind, PropertyDefinition term)
    {
        if (
            term.Kind
                is PropertyKind.Default
                    or PropertyKind.Many
                    or PropertyKind.Enum
                    or PropertyKind.Min
                    or PropertyKind.Max
                    or PropertyKind.Pattern
            && site.Key is { IsLeaf: false }
        )
            return false;
        if (kind == BlockKind.State)
            return true;
        if (
            term.Kind is PropertyKind.Map or PropertyKind.Pick
            && Array.Exists(site.Own?.OwnProperties ?? [], own => own.Map is not null && own.Kind != term.Kind)
        )
            return false;
        if (term.Kind == PropertyKind.Client)
            return true;
        if (term.Kind is PropertyKind.Stale or PropertyKind.Renew && site.Effective?.Find(PropertyKind.Ttl) is null)
            return false;
        if (site.Effective is not { Use: { } use } block)
            return Array.Exists(Vocabulary.Clients, client => client.PropertiesIn(kind)?.Reads(term.Kind) == true);

        // Only the key that declares a record's store key can set its TTL.
        if (Record.IsExpiry(term.Kind) && block.Record is { } record && record.Owner != site.Key)
            return false;
        var mayNameRow =
            site.Manifest.Dialect.DbKeyIdentifiesRow && block.Client == ClientKind.Db && block.Find(PropertyKind.Table) is null;
        return use.Reads(term.Kind) || (term.Kind == PropertyKind.Key && mayNameRow);
    }

    private static Suggestion Suggest(CompletionSite site, PropertyDefinition term)
    {
        var name = site.Manifest.Dialect.NameOf(term.Kind);
        return term.Shape is PropertyShape.Map or PropertyShape.Headers
            ? EntryText.Nested(site, name, SuggestionKind.Property, retriggers: term.Shape == PropertyShape.Map)
            : EntryText.Inline(
                site,
                name,
                SuggestionKind.Property,
                term.Shape is PropertyShape.ClientName or PropertyShape.TypeName or PropertyShape.Boolean or PropertyShape.Source
            );
    }
}
