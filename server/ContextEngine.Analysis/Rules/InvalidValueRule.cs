using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Rules;

internal sealed class InvalidValueRule : Rule
{
    public override string Code => "invalid-value";

    public override Severity Level => Severity.Error;

    public override string Summary => "A property has a value that it cannot take.";

    public override string Explanation =>
        """
            Such as a `ttl` that is no whole number of seconds above 0, a `type` that does not exist, a placeholder in a `map`, or a list
            where text is needed. A load or store with such a value fails for each key that uses it. In `_state`, the property counts as
            absent.
            """;

    public override string Wrong =>
        """
            rates:
              _store: { client: KVS, key: rates, ttl: 10 minutes }
            """;

    public override string Right =>
        """
            rates:
              _store: { client: KVS, key: rates, ttl: 600 }
            """;

    public override RuleNeeds Needs => RuleNeeds.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            foreach (var property in block.Own)
            {
                // A property that the client has no use for is that mistake, whatever its value.
                if (property.Flaws.Length == 0 || block.Use?.Accepts(property.Kind) == false)
                    continue;
                foreach (var flaw in property.Flaws)
                {
                    if (!check.Admits(flaw.Span))
                        continue;
                    var meant = property is { Kind: PropertyKind.Type, Text: { } written } ? TypeFor(written) : null;
                    check.Report(
                        flaw.Span,
                        new(flaw.Message, meant is null ? flaw.Help : $"Did you mean `{meant}`?")
                        {
                            Remedies = Suggestions.Replacing(flaw.Span, meant),
                        }
                    );
                }
            }
        }
    }

    private static string? TypeFor(string written) =>
        written.ToLowerInvariant() switch
        {
            "str" or "text" => "string",
            "int" or "long" => "integer",
            "number" or "double" or "decimal" => "float",
            "bool" => "boolean",
            "date" or "time" or "timestamp" => "datetime",
            "array" => "list",
            "object" or "dict" => "map",
            _ => NearestName.Among(Vocabulary.Types.Select(type => type.Name), written),
        };
}
