using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>A value from a block, as text to compare and text to display. Only <paramref name="Shown"/> may be printed; null hides the value.</summary>
internal sealed record Setting(string Compared, string? Shown)
{
    public PropertyKind Kind { get; init; }

    /// <summary>The keys whose paths are in the compared text.</summary>
    public Key[] Keys { get; init; } = [];

    /// <summary>Whether the value of a secret constant is in the compared text.</summary>
    public bool HasSecret { get; init; }
}

/// <summary>One side of a diff, normalized so that values with the same meaning have the same text on both sides.</summary>
/// <param name="set">The manifest set of this side.</param>
/// <param name="profileInputs">The paths that profiles give values for.</param>
/// <param name="newPathOf">Returns a key's path in the new version, after renames. Null if this is the new version.</param>
internal sealed class NormalizedSet(ManifestSet set, IReadOnlySet<string> profileInputs, Func<Key, string>? newPathOf = null)
{
    private const int MaxInlinedConstants = 64;
    private const int MaxConstantLength = 1000;

    private readonly NodeSummaries _summaries = new(new(set), profileInputs);
    private readonly Dictionary<Record, NormalizedStoreKey> _storeKeys = [];
    private readonly Dictionary<Block, NormalizedStoreKey> _loadKeys = [];
    private readonly Dictionary<Block, Dictionary<string, Setting>> _settings = [];

    public ManifestSet Set => set;

    public EffectTable Effects => field ??= new(_summaries.Graph);

    /// <summary>The keys that own a record, by the shape of its store key.</summary>
    public ILookup<string, Key> OwnersByShape =>
        field ??= set
            .Keys.Where(key => KeyParts.RecordOf(key) is not null)
            .DistinctBy(key => (key.Record!.Owner, key.Record.Client))
            .ToLookup(key => PatternOf(key)!.Shape, key => key.Record!.Owner);

    public string NewPathOf(Key key) => newPathOf?.Invoke(key) ?? key.Path;

    public bool IsProfileInput(Key key) => _summaries.Inputs.IsInProfile(key);

    /// <summary>The new paths of the inputs that a request must provide for the key. Null if there are too many to track.</summary>
    public IEnumerable<string>? InputsOf(Key key) =>
        _summaries.InputsOf(_summaries.Graph.NodeOf(key)) is var inputs && inputs == NodeSummaries.ManyInputs
            ? null
            : inputs.Where(input => input is { IsLeaf: true, Default: null }).Select(NewPathOf).Order(StringComparer.Ordinal);

    /// <summary>The client and store key of the key's record.</summary>
    public NormalizedStoreKey? PatternOf(Key key)
    {
        if (KeyParts.RecordOf(key) is not { } record)
            return null;
        if (_storeKeys.TryGetValue(record, out var known))
            return known;
        var storeKey = record.StoreKey is { } written ? Of(written) : new(record.Owner.Path, record.Owner.Path);
        return _storeKeys[record] = new(record.Client, KeyParts.ClientOf(record.Block), storeKey);
    }

    /// <summary>The cache key, path, URL or name that a load reads. Null if its client cannot be a store.</summary>
    public NormalizedStoreKey? PatternOf(Block load)
    {
        if (load.Client is not (ClientKind.Kvs or ClientKind.File or ClientKind.Http or ClientKind.InMemory))
            return null;
        if (_loadKeys.TryGetValue(load, out var known) || load[Vocabulary.ClientOf(load.Client)!.StoreKeyProperty] is not { } storeKey)
            return known;
        return _loadKeys[load] = new(load.Client, KeyParts.ClientOf(load), Of(storeKey));
    }

    /// <summary>The <c>InMemory</c> name that the application supplies a key under, through its load or its store.</summary>
    public NormalizedStoreKey? MemoryNameOf(Key key) =>
        (key.CoveringLoad is { } load ? PatternOf(load) : PatternOf(key)) is { Client: ClientKind.InMemory } name ? name : null;

    /// <summary>The store keys of all records, and of everything that a load reads from a store.</summary>
    public IEnumerable<NormalizedStoreKey> AllPatterns() => set.Keys.Select(PatternOf).OfType<NormalizedStoreKey>().Union(LoadPatterns());

    public IEnumerable<NormalizedStoreKey> LoadPatterns() =>
        set.Keys.Select(key => key.CoveringLoad is { } load ? PatternOf(load) : null).OfType<NormalizedStoreKey>().Distinct();

    public Setting? TtlOf(Key key) => KeyParts.RecordOf(key)?.Ttl is { } ttl ? Of(ttl) : null;

    public Setting? DefaultOf(Key key) => key.Default is { } value ? OfValue(key, value) : null;

    /// <summary>The key that provides a key's value, through any aliases and defaults that only forward to another key.</summary>
    public Key TargetOf(Key key)
    {
        for (var steps = 0; steps < Limits.MaxChainLength && key.DeclaredType is null && Forwarded(key) is { } target; steps++)
            key = target;
        return key;
    }

    /// <summary>The block's client settings, by property name.</summary>
    public Dictionary<string, Setting> SettingsOf(Block block) =>
        _settings.TryGetValue(block, out var known)
            ? known
            : _settings[block] = KeyParts
                .SettingsOf(block)
                .DistinctBy(property => property.Name)
                .ToDictionary(
                    property => property.Name,
                    property => block.Client == ClientKind.State ? OfValue(property.DeclaredOn, property.Value) : Of(property)
                );

    private Key? Forwarded(Key key) =>
        KeyValues.ForwardedExpressionOf(key) is Template { WholePlaceholder: { } whole } && set.Resolve(whole) is { } target
            ? KeyValues.CounterpartOf(key, target)
            : null;

    private Setting OfValue(Key key, Expression? value) =>
        new(DiffText.ToCompare(value, Path), DiffText.ValueToShow(key, value)) { Keys = KeysIn(value) };

    private Key[] KeysIn(Expression? value) => [.. (value?.Placeholders ?? []).Select(set.Resolve).OfType<Key>()];

    private Setting Of(Property property)
    {
        var setting = new Setting("", DiffText.ToShow(property)) { Kind = property.Kind };
        if (property.Value is not Template text)
            return setting with
            {
                Compared = DiffText.ToCompare(property.Value, Path),
                Keys = [.. SelectingParts(property).SelectMany(KeysIn)],
            };
        var constantsLeft = MaxInlinedConstants;
        List<Key> keys = [];
        var hasSecret = false;
        var rendered = text.Render(InlinePlaceholder);
        return setting with
        {
            Compared = property.Kind == PropertyKind.Where ? DiffText.WithoutSqlLayout(rendered) : rendered,
            Keys = [.. keys],
            HasSecret = hasSecret,
        };

        string InlinePlaceholder(Placeholder placeholder) => set.Resolve(placeholder) is { } key ? Inline(key) : Path(placeholder);

        // Constant keys are inlined. Otherwise a changed prefix of every store key would be reported only as a changed default.
        string Inline(Key key)
        {
            if (key.IsLeaf && !IsProfileInput(key) && constantsLeft-- > 0)
            {
                hasSecret |= key.IsSecret && KeyValues.ForwardedExpressionOf(key) is not null;
                if (Forwarded(key) is { } target)
                    return Inline(target);
                if (
                    (!key.IsAlias || key.CoveringLoad!.Owner == key)
                    && KeyValues.ForwardedExpressionOf(key) is Template { Scalar.Value.Length: <= MaxConstantLength } value
                )
                    return Scalars.JsonNumber(value.Scalar) ?? value.Render(InlinePlaceholder);
            }
            keys.Add(key);
            return $"\0{NewPathOf(key)}\0";
        }
    }

    // A new password gives access to the same data.
    private static IEnumerable<Expression?> SelectingParts(Property property) =>
        property is { Kind: PropertyKind.Connection, Value: ObjectExpression connection }
            ? connection.Fields.Where(field => ConnectionFields.SelectsDatabase(field.Name)).Select(Expression? (field) => field.Value)
            : [property.Value];

    private string Path(Placeholder placeholder) => $"\0{(set.Resolve(placeholder) is { } key ? NewPathOf(key) : placeholder.Path)}\0";
}
