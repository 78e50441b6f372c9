using System.Text.RegularExpressions;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>
/// The keys whose values a record's store key determines: those that its placeholders name, those that they forward to, and the other
/// columns of a row whose id it contains.
/// </summary>
internal sealed partial class StoreKeyCoverage
{
    // A get never follows a longer chain, even with a collection between every two keys.
    private const int MaxSteps = 3 * Limits.MaxChainLength;

    private readonly FileCheck _check;
    private readonly HashSet<Key> _keys = [];
    private readonly HashSet<Block> _identifiedRows = [];

    public StoreKeyCoverage(FileCheck check, Record record)
    {
        _check = check;
        foreach (var placeholder in PlaceholdersOf(record))
            Add(check.Resolve(placeholder), Limits.MaxChainLength);
    }

    /// <summary>
    /// A fast check for the usual case, which depends on no other file: for each key that the load uses, the store key contains either
    /// that key or all of its request inputs.
    /// </summary>
    public static bool CoversLoadDirectly(FileCheck check, Record record, Block load)
    {
        if (load.Client == ClientKind.InMemory)
            return false;
        var inStoreKey = PlaceholdersOf(record);
        foreach (var placeholder in load.Placeholders)
        {
            if (check.TargetOf(placeholder) is { } target && !target.IsNamedBy(inStoreKey) && !target.AreInputsNamedBy(inStoreKey))
                return false;
        }
        return true;
    }

    /// <summary>Searches for a chain from the key's load to a request input that passes through no key of the store key.</summary>
    public Chain FindUncoveredInput(Key key)
    {
        var steps = _check.Graph.DependenciesOf(key).Where(step => step.Kind == DependencyKind.Load).ToList();
        if (steps.Exists(IsCredential) && IdentifiesUserWithoutCredential(key.CoveringLoad!, steps))
            steps.RemoveAll(IsCredential);
        return Chain.Find(
            steps.Where(MayReachUncoveredInput),
            next => _check.Graph.DependenciesOf(next).Where(step => !OnlyPicksKnownRow(step) && MayReachUncoveredInput(step)),
            _check.Graph.IsRequestInput,
            MaxSteps
        );
    }

    // The headers of an HTTP store select its record too.
    private static Placeholder[] PlaceholdersOf(Record record) =>
        record.Headers?.Value is { Placeholders: [_, ..] inHeaders }
            ? [.. record.StoreKey?.Value?.Placeholders ?? [], .. inHeaders]
            : record.StoreKey?.Value?.Placeholders ?? [];

    private static bool IsCredential(Dependency step) =>
        step.Via!.Property?.Block.Client == ClientKind.Http && Secrets.IsInCredential(step.Via);

    // A credential only grants access if the URL's path says whose data is wanted, or if the store key contains the caller's id.
    private bool IdentifiesUserWithoutCredential(Block load, List<Dependency> steps)
    {
        if (_keys.Any(key => UserId().IsMatch(key.Path) && DependsOnRequest(key)))
            return true;
        if (load[PropertyKind.Url] is not { Text: { } text } url || CallersOwnResource().IsMatch(text))
            return false;
        return steps.Exists(step =>
            step.Via is { Start: > 0 } via
            && via.Property == url
            && (!text.AsSpan(..via.Start).Contains('?') || text.AsSpan(..via.Start).EndsWith("id=", StringComparison.OrdinalIgnoreCase))
            && DependsOnRequest(step.To)
            && !MayReachUncoveredInput(step)
        );
    }

    private void Add(Key? key, int stepsLeft)
    {
        if (key is null || !_keys.Add(key) || stepsLeft == 0)
            return;
        foreach (var placeholder in KeyValues.ForwardedExpressionOf(key)?.Placeholders ?? [])
        {
            if (_check.Resolve(placeholder) is { } target)
                Add(KeyValues.CounterpartOf(key, target) ?? target, stepsLeft - 1);
        }
        if (
            key.CoveringLoad is { Client: ClientKind.Db } load
            && load.Map?.NodeOf(key)?.Entry is { } entry
            && entry.Target.EndsWith(key.Name, StringComparison.Ordinal)
        )
            AddRow(load, entry.Source, stepsLeft);
        else if (key.CoveringLoad is { Client: ClientKind.Db, IsMany: false, Pick: { } pick } picking && picking.Owner == key)
            AddRow(picking, pick.Source, stepsLeft);
    }

    private void AddRow(Block load, string column, int stepsLeft)
    {
        var where = load[PropertyKind.Where]?.Value as Template;
        var filter = OneColumnFilter().Match(where?.Render(_ => "?") ?? "");
        var isFilter = filter.Success && column.Equals(filter.Groups["column"].Value, StringComparison.OrdinalIgnoreCase);
        if (!isFilter && !IsRowId(column, load[PropertyKind.Table]?.Text))
            return;
        _identifiedRows.Add(load);
        // The row also determines the value that found it, unless each tenant's database has a row with that id.
        var tableVaries = load.Placeholders.Any(used =>
            used.Property?.Kind != PropertyKind.Where && _check.Resolve(used) is { } key && DependsOnRequest(key)
        );
        if (filter.Success && where!.Placeholders is [var value] && (isFilter || !tableVaries))
            Add(_check.Resolve(value), stepsLeft - 1);
    }

    // Without the schema, a unique column is known only by its name: `id`, `uuid`, or `tenant_id` in `tenants`.
    private static bool IsRowId(string column, string? table)
    {
        column = column.ToLowerInvariant();
        table = table?[(table.LastIndexOf('.') + 1)..].ToLowerInvariant();
        return column is "id" or "uuid" or "guid"
            || column == $"{table}_id"
            || (table is [.. var singular, 's'] && column == $"{singular}_id");
    }

    // The connection and the table of an identified row still matter, because an id is unique only within its table.
    private bool OnlyPicksKnownRow(Dependency step) =>
        step.From.CoveringLoad is { } load
        && _identifiedRows.Contains(load)
        && step.Kind is DependencyKind.Load or DependencyKind.Store
        && step.Via!.Property?.Kind is not (PropertyKind.Connection or PropertyKind.Table);

    private bool DependsOnRequest(Key key) => _check.Graph.InputsOf(key) is not [];

    private bool MayReachUncoveredInput(Dependency step) =>
        !Covers(step.To) && (_check.Graph.InputsOf(step.To) is not { } inputs || !Array.TrueForAll(inputs, Covers));

    private bool Covers(Key key) => _keys.Contains(key) || (key.Parent is { } parent && Covers(parent));

    [GeneratedRegex(@"^\s*(\w+\.)?(?<column>\w+)\s*=\s*'?\?'?\s*\z")]
    private static partial Regex OneColumnFilter();

    [GeneratedRegex(
        @"(^|[._-])(uid|sub|login|email|(user|account|customer|member|session)[._-]?(id|uuid)?|username)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex UserId();

    [GeneratedRegex(@"/(@?me|my|self|current|userinfo|whoami)([/?]|\z)")]
    private static partial Regex CallersOwnResource();
}
