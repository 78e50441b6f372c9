using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownPropertyRule : Rule
{
    public override string Code => "unknown-property";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A block has a property that the engine ignores.";

    public override string Explanation =>
        """
            The property is misspelled, belongs to another client, or has no effect in its position: a `ttl` on a field, which expires with
            its owner's record; a `default` on a key with children; or a `where` or `ttl` that follows its block without being indented
            into it. In the `context` dialect, loads and stores may have any additional properties.
            """;

    public override string WrongExample =>
        """
            holidays:
              _store: { client: KVS, key: holidays, expires: 60 }
            """;

    public override string RightExample =>
        """
            holidays:
              _store: { client: KVS, key: holidays, ttl: 60 }
            """;

    public override void Check(FileCheck check)
    {
        HashSet<Property?>? usedTtls = null;
        foreach (var block in check.Blocks)
        {
            CheckOutdented(check, block);
            HashSet<string>? targets = null;
            foreach (var property in block.OwnProperties)
            {
                var span = property.Entry.Key.Span;
                if (IsUnknown(property, check.Dialect))
                {
                    if (
                        check.CanReport(span)
                        && !(targets ??= [.. NearMisses.UnindentedTargets(block).Select(entry => entry.Name)]).Contains(property.Name)
                    )
                        check.Report(span, Unknown(property, check.Dialect));
                }
                else if (property is { Kind: PropertyKind.Default, DeclaredOn.IsLeaf: false })
                {
                    check.Report(
                        span,
                        new(
                            $"{MessageText.Code(block.DeclaredOn)} has children, and only a leaf can have a default, so this default is ignored.",
                            "Give each child its own default."
                        )
                        {
                            Tags = DiagnosticTags.Unnecessary,
                        }
                    );
                }
                else if (
                    Record.IsExpiry(property.Kind)
                    && block.Record is { Client: ClientKind.Kvs } record
                    && (record.Owner != block.DeclaredOn || (record.Ttl is null && !property.IsRemoval))
                    && !IsInheritedByOwner(
                        property,
                        usedTtls ??= [
                            .. check.Manifest.Blocks.SelectMany(other =>
                                new[] { other.Record?.Ttl, other.Record?.Stale, other.Record?.Renew }
                            ),
                        ]
                    )
                )
                {
                    check.Report(span, record.Owner == block.DeclaredOn ? WithoutTtl(property) : TtlOnField(check, property, record.Owner));
                }
            }
        }
    }

    /// <summary>
    /// Reports a <c>where</c> or <c>ttl</c> that is indented as a key. The block is still complete, so no other rule would notice
    /// that every user gets the first row, or that the record never expires.
    /// </summary>
    private static void CheckOutdented(FileCheck check, Block block)
    {
        var kind = block.Kind == BlockKind.Load ? PropertyKind.Where : PropertyKind.Ttl;
        if (
            !block.IsComplete
            || block.Use?.Reads(kind) != true
            || block.DeclaredOn.Child(check.Dialect.NameOf(kind)) is not { Entry.Value: YamlScalar } key
        )
            return;
        if (key.CoveringLoad?.Map is not null || NearMisses.Outdented(block) is not [var first, ..] outside || first.Name != key.Name)
            return;
        check.Report(
            key.NameSpan,
            new(
                $"`{key.Name}` is not indented into `{block.Name}`, so it is an ordinary key, and "
                    + (kind == PropertyKind.Where ? "the load ignores the condition." : "it does not set the record's expiry."),
                "Indent it into the block. If it is meant as a key, move it away from the end of the block."
            )
            {
                Fixes = [NearMisses.IndentFix(outside, block.Entry, check.Manifest.Text)],
            }
        );
    }

    private static bool IsUnknown(Property property, Dialect dialect) =>
        property.Block switch
        {
            { Kind: BlockKind.State } => property.Term is null,
            _ when dialect.AllowsCustomNames || property.Kind == PropertyKind.Client => false,
            { Client: ClientKind.None } => property.Term is null,
            { Use: { } use } => property.Term is null || !(use.Accepts(property.Kind) || property.IsRemoval),
            // The properties of an unknown or unsupported client cannot be checked.
            _ => false,
        };

    private static bool IsInheritedByOwner(Property ttl, HashSet<Property?> usedTtls) =>
        usedTtls.Contains(ttl)
        || (ttl.IsRemoval && ttl.DeclaredOn.Descendants.Any(key => key.Record?.Owner == key && key.Store?.Base is not null));

    private static RuleReport Unknown(Property property, Dialect dialect)
    {
        var block = property.Block;
        var suggestion = NearMisses.SuggestProperty(property) is { } kind ? dialect.NameOf(kind) : null;
        var subject = block.Kind == BlockKind.State ? $"`{block.Name}`" : $"this {MessageText.Describe(block)}";
        return new(
            $"Unknown property {MessageText.Code(property.Name)} in {subject}. It is ignored.",
            suggestion is null ? HelpFor(property, dialect) : $"Did you mean `{suggestion}`?"
        )
        {
            Fixes = Suggestions.ReplaceFix(property.Entry.Key.Span, suggestion),
            Tags = DiagnosticTags.Unnecessary,
        };
    }

    private static string HelpFor(Property property, Dialect dialect) =>
        property switch
        {
            _ when dialect.BlockNamed(property.Name) is not null =>
                $"It is a separate block. Indent it to the same level as `{property.Block.Name}`.",
            { Name: "description" or "desc" or "doc" or "comment" } => "To describe a key, write a comment on the line above it.",
            { Term: null, Entry.Value: YamlMapping or { Span.Length: 0 } } =>
                $"If it is meant as a key, indent it to the same level as `{property.Block.Name}`.",
            _ => $"The block accepts {MessageText.List(NearMisses.PropertiesOf(property.Block))}.",
        };

    private static RuleReport WithoutTtl(Property property) =>
        new($"The record has no `ttl`, so `{property.Name}` has no effect.", $"Add a `ttl`, or remove `{property.Name}`.")
        {
            Tags = DiagnosticTags.Unnecessary,
        };

    private static RuleReport TtlOnField(FileCheck check, Property property, Key owner) =>
        new(
            $"{MessageText.Code(property.DeclaredOn)} is a field in the record of {MessageText.Code(owner)}, which expires as a whole, so this `{property.Name}` has no effect.",
            $"Set it on {MessageText.Code(owner)}, or give this store its own `key`."
        )
        {
            Related = [check.Related(owner, "This key owns the record.")],
            Tags = DiagnosticTags.Unnecessary,
        };
}
