using ContextEngine.Editor.Cards;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Completion;

/// <summary>Suggests the properties that a block does not declare yet: first required, then optional, then inherited ones.</summary>
internal static class PropertySuggestions
{
    public static IEnumerable<Suggestion> Of(Site site, BlockKind kind)
    {
        var written = Array.FindAll(site.Own?.Own ?? [], property => !property.Entry.Key.Span.Touches(site.Offset));
        var block = site.Effective;
        var names = Vocabulary
            .PropertiesOf(kind)
            .Where(term => !Array.Exists(written, property => property.Kind == term.Kind) && Fits(site, kind, term))
            .Select(term => (Term: term, From: block?.Find(term.Kind)?.DeclaredOn is { } from && from != site.Key ? from : null))
            .OrderBy(each => each.From is not null)
            .ThenByDescending(each => each.From is null && Needs(block, each.Term))
            .Select(each =>
                Suggest(site, each.Term) with
                {
                    Detail = DetailOf(each.From, Needs(block, each.Term)),
                    Documentation = new Card().Say(Run.Markdown(each.Term.Description)),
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

    private static bool Needs(Block? block, PropertyTerm term) =>
        term.Kind == PropertyKind.Client || block?.Use?.Needs.Contains(term.Kind) == true;

    private static bool Fits(Site site, BlockKind kind, PropertyTerm term)
    {
        if (kind == BlockKind.State)
            return term.Kind != PropertyKind.Default || site.Key is not { IsLeaf: false };
        if (term.Kind == PropertyKind.Client)
            return true;
        if (site.Effective is not { Use: { } use } block)
            return Array.Exists(Vocabulary.Clients, client => client.UseIn(kind)?.Reads(term.Kind) == true);

        // Only the key that declares a record's store key can set its TTL.
        if (term.Kind == PropertyKind.Ttl && block.Record is { } record && record.Owner != site.Key)
            return false;
        var mayNameRow = site.Manifest.Dialect.DbKeyNamesRow && block.Client == ClientKind.Db && block.Find(PropertyKind.Table) is null;
        return use.Reads(term.Kind) || (term.Kind == PropertyKind.Key && mayNameRow);
    }

    private static Suggestion Suggest(Site site, PropertyTerm term)
    {
        var name = site.Manifest.Dialect.NameOf(term.Kind);
        return term.Shape is PropertyShape.Map or PropertyShape.Headers
            ? EntryText.Nested(site, name, SuggestionKind.Property, continues: term.Shape == PropertyShape.Map)
            : EntryText.Inline(
                site,
                name,
                SuggestionKind.Property,
                term.Shape is PropertyShape.ClientName or PropertyShape.TypeName or PropertyShape.Boolean
            );
    }
}
