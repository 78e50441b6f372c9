using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownPropertyRule : Rule
{
    public override string Code => "unknown-property";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A block has a property that nothing reads.";

    public override string Explanation =>
        """
            The property is misspelt, belongs to another client, or stands where it has no effect: a `ttl` on a field, whose record lives as
            long as its owner says, a `default` on a key with children, or a `where` or `ttl` just after its block and not indented into
            it. The engine passes over it. In the `context` dialect, loads and stores may have any further properties.
            """;

    public override string Wrong =>
        """
            holidays:
              _store: { client: KVS, key: holidays, expires: 60 }
            """;

    public override string Right =>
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
            foreach (var property in block.Own)
            {
                var span = property.Entry.Key.Span;
                if (IsUnknown(property, check.Dialect))
                {
                    if (
                        check.Admits(span)
                        && !(targets ??= [.. Slips.UnindentedTargets(block).Select(entry => entry.Name)]).Contains(property.Name)
                    )
                        check.Report(span, Unknown(property, check.Dialect));
                }
                else if (property is { Kind: PropertyKind.Default, DeclaredOn.IsLeaf: false })
                {
                    check.Report(
                        span,
                        new(
                            $"{Wording.Code(block.DeclaredOn)} has children, and only a leaf has a default, so this one is never used.",
                            "Give each child its own default."
                        )
                        {
                            Tags = DiagnosticTags.Unnecessary,
                        }
                    );
                }
                else if (
                    property.Kind == PropertyKind.Ttl
                    && block.Record is { Client: ClientKind.Kvs } record
                    && record.Owner != block.DeclaredOn
                    && !IsInheritedByOwner(property, usedTtls ??= [.. check.Manifest.Blocks.Select(other => other.Record?.Ttl)])
                )
                {
                    check.Report(span, OfField(check, block.DeclaredOn, record.Owner));
                }
            }
        }
    }

    /// <summary>A block is complete without these two, so nothing else would tell that every user gets the first row, or gets it for ever.</summary>
    private static void CheckOutdented(FileCheck check, Block block)
    {
        var kind = block.Kind == BlockKind.Load ? PropertyKind.Where : PropertyKind.Ttl;
        if (
            !block.IsComplete
            || block.Use?.Reads(kind) != true
            || block.DeclaredOn.Child(check.Dialect.NameOf(kind)) is not { Entry.Value: YamlScalar } key
        )
            return;
        if (key.CoveringLoad?.Map is not null || Slips.Outdented(block) is not [var first, ..] outside || first.Name != key.Name)
            return;
        check.Report(
            key.NameSpan,
            new(
                $"This `{key.Name}` stands beside `{block.Name}` and not in it, so it is a key, and "
                    + (kind == PropertyKind.Where ? "the load takes no notice of the condition." : "the record does not expire by it."),
                "Indent it into the block. If it is meant as a key, move it away from the block's end."
            )
            {
                Remedies = [Slips.Indenting(outside, block.Entry, check.Manifest.Text)],
            }
        );
    }

    private static bool IsUnknown(Property property, Dialect dialect) =>
        property.Block switch
        {
            { Kind: BlockKind.State } => property.Term is null,
            _ when dialect.IsOpen || property.Kind == PropertyKind.Client => false,
            { Client: ClientKind.None } => property.Term is null,
            { Use: { } use } => property.Term is null || !(use.Accepts(property.Kind) || property.IsRemoval),
            // What an unknown or unsupported client would read is unknown too.
            _ => false,
        };

    private static bool IsInheritedByOwner(Property ttl, HashSet<Property?> usedTtls) =>
        usedTtls.Contains(ttl)
        || (ttl.IsRemoval && ttl.DeclaredOn.Descendants.Any(key => key.Record?.Owner == key && key.Store?.Base is not null));

    private static Finding Unknown(Property property, Dialect dialect)
    {
        var block = property.Block;
        var meant = Slips.Meant(property) is { } kind ? dialect.NameOf(kind) : null;
        var subject = block.Kind == BlockKind.State ? $"`{block.Name}`" : $"This {Wording.Describe(block)}";
        return new(
            $"{subject} has no use for {Wording.Code(property.Name)}, so it is passed over.",
            meant is not null ? $"Did you mean `{meant}`?"
                : dialect.BlockNamed(property.Name) is not null ? $"It is a block of its own: indent it as far as `{block.Name}`."
                : property.Name is "description" or "desc" or "doc" or "comment"
                    ? "To describe a key, write a comment on the line above it."
                : property is { Term: null, Entry.Value: YamlMapping or { Span.Length: 0 } }
                    ? $"If it is meant as a key, indent it as far as `{block.Name}`."
                : $"It takes {Wording.List(Slips.PropertiesOf(block))}."
        )
        {
            Remedies = Suggestions.Replacing(property.Entry.Key.Span, meant),
            Tags = DiagnosticTags.Unnecessary,
        };
    }

    private static Finding OfField(FileCheck check, Key field, Key owner) =>
        new(
            $"This `ttl` has no effect: {Wording.Code(field)} is a field in the record of {Wording.Code(owner)}, which expires as a whole.",
            $"Set it on {Wording.Code(owner)}, or give this store a `key` of its own."
        )
        {
            Related = [check.Related(owner, "This key owns the record.")],
            Tags = DiagnosticTags.Unnecessary,
        };
}
