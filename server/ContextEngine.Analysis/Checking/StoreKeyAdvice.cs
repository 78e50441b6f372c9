using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>Chooses the key to add to a store key that lacks a request input. Store keys end up in logs, so it is never a secret.</summary>
internal static class StoreKeyAdvice
{
    /// <summary>The usable key that is nearest to the load on its chain to the input, or null if there is none.</summary>
    public static Key? KeyToAdd(FileCheck check, Record record, List<Dependency> chain)
    {
        for (int start = 0, end; start < chain.Count; start = end)
        {
            // Keys that only forward a value to each other are all secret if one of them is.
            end = chain.FindIndex(start + 1, step => step.Kind is DependencyKind.Load or DependencyKind.Store);
            end = end < 0 ? chain.Count : end;
            var steps = chain[start..end];
            if (steps.Exists(IsSecret))
                continue;
            // A loaded connection may contain a password. An input that is only a part of one is a tenant's name.
            if (steps[0].Via?.Property?.Kind == PropertyKind.Connection)
                steps = end == chain.Count && steps[^1].Via is { IsInTemplate: true } ? [steps[^1]] : [];
            if (steps.Select(step => step.To).FirstOrDefault(IsUsable) is { } key)
                return key;
        }
        return null;

        // A field of the record itself would make a cycle, and a template may contain more than the input.
        bool IsUsable(Key key) =>
            check.Graph.CollectionTypeOf(key) is null
            && !record.IsSame(key.Record)
            && KeyValues.ForwardedExpressionOf(key) is not Template { WholePlaceholder: null };
    }

    public static bool IsSecret(Dependency step) =>
        Secrets.IsSecretOrLoadsOne(step.To) || (step.Via is { } via && Secrets.IsInCredential(via));
}
