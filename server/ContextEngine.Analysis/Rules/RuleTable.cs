namespace ContextEngine.Analysis.Rules;

/// <summary>Every rule, in the order of the manual.</summary>
internal static class RuleTable
{
    public static readonly Rule[] All =
    [
        new YamlSyntaxRule(),
        new DuplicateKeyRule(),
        new InvalidStructureRule(),
        new LimitExceededRule(),
    ];

    public static Rule? Named(string code) => Array.Find(All, rule => rule.Code == code);
}
