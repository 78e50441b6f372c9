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
internal sealed class SetMeaning(ManifestSet set, IReadOnlySet<string> profileInputs, Func<Key, string> newPathOf)
{
    private const int MostConstants = 64;
    private const int LongestConstant = 1000;

    private readonly Summaries _summaries = new(new(set), profileInputs);
    private readonly Dictionary<Record, Setting> _addresses = [];
    private readonly Dictionary<Block, Dictionary<string, Setting>> _settings = [];

    public ManifestSet Set => set;

    public EffectTable Effects => field ??= new(_summaries.Graph);

    /// <summary>The new paths of the inputs that a request must provide for the key. Null if there are too many to track.</summary>
    public IEnumerable<string>? InputsOf(Key key) =>
        _summaries.InputsOf(_summaries.Graph.NodeOf(key)) is var inputs && inputs == Summaries.ManyInputs
            ? null
            : inputs.Where(input => input is { IsLeaf: true, Default: null }).Select(newPathOf).Order(StringComparer.Ordinal);

    /// <summary>The client and store key of the key's record.</summary>
    public Setting? AddressOf(Key key)
    {
        if (KeyParts.RecordOf(key) is not { } record)
            return null;
        if (_addresses.TryGetValue(record, out var known))
            return known;
        var client = KeyParts.ClientOf(record.Block);
        var address = record.Address is { } written ? Of(written) : new(record.Owner.Path, record.Owner.Path);
        return _addresses[record] = new($"{client}\n{address.Compared}", $"{client} {address.Shown}");
    }

    public Setting? TtlOf(Key key) => KeyParts.RecordOf(key)?.Ttl is { } ttl ? Of(ttl) : null;

    public Setting? DefaultOf(Key key) =>
        key.Default is { } value ? new(Spelling.ToCompare(value, Path), Spelling.ValueToShow(key, value)) : null;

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
                            ? new(Spelling.ToCompare(property.Value, Path), Spelling.ValueToShow(property.DeclaredOn, property.Value))
                            : Of(property)
                );

    private Setting Of(Property property)
    {
        var constantsLeft = MostConstants;
        return new(
            property.Value is Template text ? text.Spell(Fold) : Spelling.ToCompare(property.Value, Path),
            Spelling.ToShow(property)
        );

        // Constant keys are inlined. Otherwise a changed prefix of every store key would be reported only as a changed default.
        string Fold(Placeholder placeholder) =>
            set.Resolve(placeholder) is { IsLeaf: true } key
            && (!key.IsAlias || key.CoveringLoad!.Owner == key)
            && KeyValues.StandsFor(key) is Template { Scalar.Value.Length: <= LongestConstant } value
            && !_summaries.Inputs.IsInProfile(key)
            && constantsLeft-- > 0
                ? Scalars.JsonNumber(value.Scalar) ?? value.Spell(Fold)
                : Path(placeholder);
    }

    private string Path(Placeholder placeholder) => $"\0{(set.Resolve(placeholder) is { } key ? newPathOf(key) : placeholder.Path)}\0";
}
