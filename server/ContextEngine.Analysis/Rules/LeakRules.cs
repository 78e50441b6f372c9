namespace ContextEngine.Analysis.Rules;

/// <summary>The rules that find one user's data being served to another. A new configuration makes them errors.</summary>
internal static class LeakRules
{
    public static IEnumerable<string> Codes =>
        RuleTable
            .All.Where(rule =>
                rule is SharedStoreKeyRule or StoreKeyCollisionRule or StoreKeyOverlapRule or AmbiguousStoreKeyRule or MissingDollarRule
            )
            .Select(rule => rule.Code);
}
