using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>A value from a block, as text to compare and text to display. Only <paramref name="Shown"/> may be printed; null hides the value.</summary>
internal sealed record Setting(string Compared, string? Shown);

/// <summary>One side of a diff, normalized so that values with the same meaning have the same text on both sides.</summary>
/// <param name="set">The manifest set of this side.</param>
/// <param name="profileInputs">The paths that profiles give values for.</param>
/// <param name="newPathOf">Returns a key's path in the new version, after renames.</param>
internal sealed class NormalizedSet(ManifestSet set, IReadOnlySet<string> profileInputs, Func<Key, string> newPathOf)
{
    private const int MaxInlinedConstants = 64;
    private const int MaxConstantLength = 1000;

    private readonly NodeSummaries _summaries = new(new(set), profileInputs);
    private readonly Dictionary<Record, Setting> _storeKeys = [];
    private readonly Dictionary<Block, Dictionary<string, Setting>> _settings = [];

    public ManifestSet Set => set;

    public EffectTable Effects => field ??= new(_summaries.Graph);

    /// <summary>The new paths of the inputs that a request must provide for the key. Null if there are too many to track.</summary>
    public IEnumerable<string>? InputsOf(Key key) =>
        _summaries.InputsOf(_summaries.Graph.NodeOf(key)) is var inputs && inputs == NodeSummaries.ManyInputs
            ? null
            : inputs.Where(input => input is { IsLeaf: true, Default: null }).Select(newPathOf).Order(StringComparer.Ordinal);

    /// <summary>The client and store key of the key's record.</summary>
    public Setting? StoreKeyOf(Key key)
    {
        if (KeyParts.RecordOf(key) is not { } record)
            return null;
        if (_storeKeys.TryGetValue(record, out var known))
            return known;
        var client = KeyParts.ClientOf(record.Block);
        var storeKey = record.StoreKey is { } written ? Of(written) : new(record.Owner.Path, record.Owner.Path);
        return _storeKeys[record] = new($"{client}\n{storeKey.Compared}", $"{client} {storeKey.Shown}");
    }

    public Setting? TtlOf(Key key) => KeyParts.RecordOf(key)?.Ttl is { } ttl ? Of(ttl) : null;

    public Setting? DefaultOf(Key key) =>
        key.Default is { } value ? new(DiffText.ToCompare(value, Path), DiffText.ValueToShow(key, value)) : null;

    /// <summary>The block's client settings, by property name.</summary>
    public Dictionary<string, Setting> SettingsOf(Block block) =>
        _settings.TryGetValue(block, out var known)
            ? known
            : _settings[block] = KeyParts
                .SettingsOf(block)
                .DistinctBy(property => property.Name)
                .ToDictionary(
                    property => property.Name,
                    property =>
                        block.Client == ClientKind.State
                            ? new(DiffText.ToCompare(property.Value, Path), DiffText.ValueToShow(property.DeclaredOn, property.Value))
                            : Of(property)
                );

    private Setting Of(Property property)
    {
        var constantsLeft = MaxInlinedConstants;
        return new(
            property.Value is Template text ? text.Render(InlineConstant) : DiffText.ToCompare(property.Value, Path),
            DiffText.ToShow(property)
        );

        // Constant keys are inlined. Otherwise a changed prefix of every store key would be reported only as a changed default.
        string InlineConstant(Placeholder placeholder) =>
            set.Resolve(placeholder) is { IsLeaf: true } key
            && (!key.IsAlias || key.CoveringLoad!.Owner == key)
            && KeyValues.ForwardedExpressionOf(key) is Template { Scalar.Value.Length: <= MaxConstantLength } value
            && !_summaries.Inputs.IsInProfile(key)
            && constantsLeft-- > 0
                ? Scalars.JsonNumber(value.Scalar) ?? value.Render(InlineConstant)
                : Path(placeholder);
    }

    private string Path(Placeholder placeholder) => $"\0{(set.Resolve(placeholder) is { } key ? newPathOf(key) : placeholder.Path)}\0";
}
