using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Contracts;
using ContextEngine.Clients;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>
/// The values of the placeholders in store keys that are the same for every request, such as a prefix from a variable. Environments that
/// share a store differ in these, so a scan must not treat them as wildcards.
/// </summary>
internal sealed class ProfileValues
{
    // By the names in NormalizedStoreKey.Variables. The value is null if the profile gives none.
    private readonly Dictionary<string, Setting?> _values = [];
    private readonly Dictionary<Key, bool> _isFixed = [];
    private readonly NormalizedSet _set;

    private ProfileValues(NormalizedSet set) => _set = set;

    /// <summary>Evaluates the placeholders. It reads only variables and files.</summary>
    public static async Task<ProfileValues> ReadAsync(NormalizedSet set, ResolvedProfile? profile)
    {
        var values = new ProfileValues(set);
        if (profile is null)
            return values;
        var clients = new StateClients
        {
            InMemory = new InMemoryClient(profile.Memory),
            Env = profile.Env,
            File = new FileClient(profile.FileRoot),
        };
        var state = new State(
            new(set.Set),
            DryRun.Over(clients),
            new()
            {
                Inputs = profile.Inputs,
                Trace = true,
                DryRun = true,
            }
        );
        var patterns = set.AllPatterns().Where(pattern => pattern.Client is ClientKind.Kvs or ClientKind.File);
        foreach (var key in patterns.SelectMany(pattern => pattern.Setting.Keys).Distinct().Where(key => values.IsFixed(key, 0)))
            values._values[set.NewPathOf(key)] = await EvaluateAsync(state, key);
        return values;
    }

    /// <summary>The store key with the profile's values in place of their placeholders.</summary>
    public NormalizedStoreKey ApplyTo(NormalizedStoreKey pattern) => pattern.With(_values.GetValueOrDefault);

    /// <summary>Why the profile's records cannot be told from those of other environments, or null if they can.</summary>
    public string? SkipReasonFor(NormalizedStoreKey pattern) =>
        Array.Find(pattern.Variables, name => _values.TryGetValue(name, out var value) && value is null) is { } missing
            ? $"The profile gives {MessageText.Code(missing)} no value, so its records cannot be told from those of other environments."
            : null;

    /// <summary>A sentence for each value that limits the scan of a store key.</summary>
    public IEnumerable<string> NotesFor(NormalizedStoreKey pattern) =>
        from name in pattern.Variables
        let value = _values.GetValueOrDefault(name)
        where value is not null
        select $"Only the records where {MessageText.Code(name)} has the profile's value, {value.Shown}, were scanned.";

    private static async Task<Setting?> EvaluateAsync(State state, Key key)
    {
        try
        {
            if (await state.GetAsync(key.Path) is not { Text: { } text } value)
                return null;
            var shown = key.IsSecret ? Secrets.Mask : state.Mask(value);
            return new(text, shown.ToString()) { HasSecret = shown.Text != text };
        }
        catch (StateException)
        {
            return null;
        }
    }

    /// <summary>Whether a key's value comes only from variables, files and constants that no request input selects.</summary>
    private bool IsFixed(Key key, int depth)
    {
        if (_isFixed.TryGetValue(key, out var known) || depth > Limits.MaxChainLength)
            return known;
        _isFixed[key] = false; // Ends a cycle.
        var hasFixedSource = key.CoveringLoad is { } load
            ? load.Client is ClientKind.Env or ClientKind.File or ClientKind.State
                && !(key.Record?.Client == ClientKind.InMemory && _set.IsProfileInput(key))
            : !key.IsLeaf || (key is { Record: null, Default: not null } && !_set.IsProfileInput(key));
        Placeholder[] placeholders =
        [
            .. key.CoveringLoad?.Placeholders ?? [],
            .. KeyParts.RecordOf(key)?.Placeholders ?? [],
            .. key.Default?.Placeholders ?? [],
        ];
        return _isFixed[key] =
            hasFixedSource
            && Array.TrueForAll(placeholders, placeholder => _set.Set.Resolve(placeholder) is { } target && IsFixed(target, depth + 1))
            && Array.TrueForAll(key.Children, child => IsFixed(child, depth + 1));
    }
}
