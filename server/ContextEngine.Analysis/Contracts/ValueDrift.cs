using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>Why a placeholder that is written the same in both sets can have another value for the same request.</summary>
/// <param name="Reason">The cause, as a clause that can follow "because".</param>
/// <param name="IsCertain">False if the edit may well keep the values, as a renamed variable or a stricter <c>where</c> does.</param>
internal sealed record Drift(string Reason, bool IsCertain)
{
    public bool IsOfDefault { get; init; }
}

/// <summary>Follows the placeholders of a store key or a load to the edits that change their values.</summary>
/// <param name="before">The old set.</param>
/// <param name="after">The new set.</param>
/// <param name="match">Pairs their keys.</param>
/// <param name="movedConnections">The named connections that lead to another database in some profile.</param>
internal sealed class ValueDrift(NormalizedSet before, NormalizedSet after, KeyMatch match, IReadOnlySet<string> movedConnections)
{
    // Far above the longest chain that the engine follows, and far below what overflows the stack.
    private const int MaxDepth = 200;

    private readonly Dictionary<(Key Key, bool IsConnection), Drift?> _known = [];
    private int _depth;

    /// <summary>The drift of any of these keys of the old set.</summary>
    public Drift? Of(IEnumerable<Key> keys) => Worst(keys.Select(key => Of(key, isConnection: false)));

    /// <summary>The drift behind a load's setting whose text is unchanged. Keys in <paramref name="ignored"/> are not followed.</summary>
    public Drift? OfSetting(Setting setting, params Key[] ignored)
    {
        var isConnection = setting.Kind == PropertyKind.Connection;
        if (isConnection && movedConnections.Contains(setting.Compared))
            return new($"the connection {MessageText.Code(setting.Shown ?? "")} leads to another database", IsCertain: false);
        var drift = Worst(setting.Keys.Except(ignored).Select(key => Of(key, isConnection)));
        return drift is not null && setting.Kind is PropertyKind.Connection or PropertyKind.Headers
            ? drift with
            {
                IsCertain = false,
            }
            : drift;
    }

    private static Drift? Worst(IEnumerable<Drift?> drifts) => drifts.OfType<Drift>().MaxBy(drift => drift.IsCertain);

    private Drift? Of(Key old, bool isConnection)
    {
        if (_known.TryGetValue((old, isConnection), out var known) || _depth == MaxDepth)
            return known;
        if (
            match.NewOf(old) is not { } key
            || before.IsProfileInput(old)
            || (isConnection && !ConnectionFields.SelectsDatabase(old.Name) && old.IsSecret)
        )
            return null;
        _known[(old, isConnection)] = null; // Ends a cycle.
        _depth++;
        var children = old.Children.Where(child => !isConnection || ConnectionFields.SelectsDatabase(child.Name));
        var drift = Worst([OfDefault(old, key), OfSource(old, key, isConnection), .. children.Select(child => Of(child, isConnection))]);
        _depth--;
        return _known[(old, isConnection)] = drift;
    }

    // Without a default there was no value and so no record. Adding or removing one therefore moves nothing.
    private Drift? OfDefault(Key old, Key key)
    {
        if (before.DefaultOf(old) is not { } was || after.DefaultOf(key) is not { } now)
            return null;
        return was.Compared == now.Compared
            ? Of(was.Keys)
            : new($"{MessageText.Code(key)} has another default", IsCertain: true) { IsOfDefault = true };
    }

    private Drift? OfSource(Key old, Key key, bool isConnection)
    {
        var other = new Drift($"{MessageText.Code(key)} comes from another source", IsCertain: false);
        if (old.CoveringLoad is not { } was || key.CoveringLoad is not { } now)
            return HasSameSupplier(old, key) ? null : other;
        if (KeyParts.ClientOf(was) != KeyParts.ClientOf(now))
            return other;
        if (SourcesOf(old, isConnection).Except(SourcesOf(key, isConnection)).Any())
            return other with { IsCertain = now.Client != ClientKind.Env };
        var oldSettings = before.SettingsOf(was);
        var settings = after.SettingsOf(now);
        return Worst(
            oldSettings
                .Keys.Union(settings.Keys)
                .Select(name => OfLoadSetting(oldSettings.GetValueOrDefault(name), settings.GetValueOrDefault(name)))
        );

        Drift? OfLoadSetting(Setting? from, Setting? to)
        {
            if (from?.Compared != to?.Compared)
                return other with { IsCertain = now.Client == ClientKind.State || to?.Kind == PropertyKind.Table };
            return now.Client == ClientKind.State ? Worst(from!.Keys.Select(target => Of(target, isConnection))) : OfSetting(from!);
        }
    }

    // An input is the same whether a load or a store names it. A value that is only stored keeps its value when its record is migrated.
    private bool HasSameSupplier(Key old, Key key) =>
        (before.MemoryNameOf(old), after.MemoryNameOf(key)) is ({ } was, { } now)
            ? was == now
            : (old.CoveringLoad ?? key.CoveringLoad) is null || !old.IsLeaf;

    private static IEnumerable<(string, string?)> SourcesOf(Key key, bool isConnection) =>
        ValuePart
            .Of(key)
            .Where(part => !isConnection || part.Rest.Length == 0 || ConnectionFields.SelectsDatabase(part.Rest))
            .Select(part => (part.Rest, part.Origin?.Source));
}
