using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Compile;

/// <summary>Compiles a block: merges it with the inherited block and finds its missing properties.</summary>
internal sealed class BlockCompiler(
    Dialect dialect,
    IReadOnlyDictionary<string, ClientKind>? stores,
    PropertyCompiler properties,
    List<SyntaxError> errors,
    ExpansionCounter expansion
)
{
    private static readonly PropertyKind[] NoClient = [PropertyKind.Client];
    private readonly List<Property> _merged = [];
    private readonly List<Placeholder> _placeholders = [];

    public Block Compile(BlockKind kind, YamlEntry entry, Key key)
    {
        var block = new Block(kind, entry, key);
        if (block.EndsInheritance)
            return block;
        if (entry.Value is YamlMapping mapping)
            ReadProperties(block, mapping);
        else
            errors.Add(NotMappingError(block));
        if (kind != BlockKind.State)
            block.Client = ClientOf(block);
        foreach (var property in block.OwnProperties)
            properties.Compile(property);
        if (kind != BlockKind.State)
            Validate(block);
        return block;
    }

    private SyntaxError NotMappingError(Block block) =>
        new(
            SyntaxErrorKind.InvalidStructure,
            block.Entry.Value.Span,
            $"`{block.Name}` must be a mapping of properties, or null.",
            $"Write each property on a line below it, with a space after the colon, as in `{(block.Kind == BlockKind.State ? "type: string" : $"{dialect.ClientProperty}: KVS")}`."
        )
        {
            Fix = ShorthandFix(block),
        };

    // Offers a quick fix for `_store: KVS` and `_state: integer`.
    private SyntaxFix? ShorthandFix(Block block)
    {
        if (block.Entry.Value is not YamlScalar { Style: ScalarStyle.Plain } word || word.Span.Start < block.NameSpan.End)
            return null;
        var (property, isKnown) =
            block.Kind == BlockKind.State
                ? (PropertyKind.Type, Vocabulary.TypeNamed(word.Value) is not null)
                : (PropertyKind.Client, Vocabulary.ClientNamed(word.Value) is not null);
        var mapping = $"{{ {dialect.NameOf(property)}: {word.Value} }}";
        return isKnown ? new($"Change to `{mapping}`", new(word.Span, mapping)) : null;
    }

    private void ReadProperties(Block block, YamlMapping mapping)
    {
        block.OwnProperties = new Property[mapping.Entries.Length];
        for (var i = 0; i < block.OwnProperties.Length; i++)
            block.OwnProperties[i] = new(dialect.PropertyNamed(block.Kind, mapping.Entries[i].Name), mapping.Entries[i], block);

        var inherited = block.DeclaredOn.Parent?.EffectiveBlock(block.Kind);
        var client = Array.Find(block.OwnProperties, property => property.Kind == PropertyKind.Client)?.Text;
        var changesClient = client is not null && inherited?.ClientName is { } before && !IsSameClient(before, client);
        block.Base = changesClient ? null : inherited;
        block.Properties =
            block.Base is null && !Array.Exists(block.OwnProperties, property => property.IsRemoval) ? block.OwnProperties : Merge(block);
    }

    /// <summary>Whether one client serves both names, as it does <c>TenantDb</c> and <c>CommonDb</c> in the context dialect.</summary>
    private bool IsSameClient(string first, string second) =>
        first.Equals(second, StringComparison.OrdinalIgnoreCase)
        || (dialect.ClientNamed(first, stores) is not ClientKind.Unknown and var client && client == dialect.ClientNamed(second, stores));

    private Property[] Merge(Block block)
    {
        const int MaxLinearSearch = 16;
        var ownNames =
            block.OwnProperties.Length > MaxLinearSearch ? block.OwnProperties.Select(property => property.Name).ToHashSet() : null;
        _merged.Clear();
        foreach (var property in block.Base?.Properties ?? [])
        {
            expansion.Add(ExpansionCounter.InheritedCost * (1L + (property.Value?.Placeholders.Length ?? 0)), block.NameSpan);
            if (Vocabulary.IsConstraint(property.Kind) || IsReplacedByAlternative(block, property))
                continue;
            // A default is never inherited. Unknown properties are inherited only in an open dialect.
            if (property.Kind == PropertyKind.Default || (property.Kind == PropertyKind.Other && !dialect.AllowsCustomNames))
                continue;
            if (!(ownNames?.Contains(property.Name) ?? Overrides(block, property)))
                _merged.Add(property);
        }
        foreach (var property in block.OwnProperties)
        {
            if (!property.IsRemoval)
                _merged.Add(property);
        }
        return [.. _merged];
    }

    // `map` and `pick` take each other's place. For an application's own store, `pick` may mean anything.
    private bool IsReplacedByAlternative(Block block, Property inherited)
    {
        if (inherited.Kind is not (PropertyKind.Map or PropertyKind.Pick) || block.Base!.Client == ClientKind.Unknown)
            return false;
        var other = dialect.NameOf(inherited.Kind == PropertyKind.Map ? PropertyKind.Pick : PropertyKind.Map);
        return Array.Exists(block.OwnProperties, own => own.Name == other && !own.IsRemoval);
    }

    private static bool Overrides(Block block, Property inherited)
    {
        foreach (var own in block.OwnProperties)
        {
            if (own.Name == inherited.Name)
                return true;
        }
        return false;
    }

    private ClientKind ClientOf(Block block) =>
        block.Find(PropertyKind.Client) switch
        {
            null => ClientKind.None,
            { Text: { } name } => dialect.ClientNamed(name, stores),
            _ => ClientKind.Unknown,
        };

    private void Validate(Block block)
    {
        var key = block.Find(PropertyKind.Key);
        block.Use = dialect.PropertiesOf(block.Client, block.Kind, key is not null && block.Find(PropertyKind.Table) is null);
        block.IsUnsupported =
            block is { Kind: BlockKind.Store, Use: null, Client: not ClientKind.None }
            && !(block.Client == ClientKind.Unknown && dialect.AllowsCustomNames);
        block.Missing = block.Client == ClientKind.None ? NoClient : MissingIn(block);
        if (block.Client == ClientKind.Db && block[PropertyKind.Key] is { Value: Template row, Errors: [] } && DbRowKey.Of(row) is null)
        {
            // The application's own store reads this key, and may need no other property.
            block.Missing = [];
            key!.Errors =
            [
                new(
                    row.Node.Span,
                    "This `key` is not of the form `table.column.value`, so the built-in `Db` client cannot evaluate it.",
                    "An application's own store may use any format. To evaluate the key here, write it as in `users.id.${user_id}`, or use `table` and `where`."
                )
                {
                    IsLimitation = true,
                },
            ];
        }
        if (block.Kind == BlockKind.Load)
            CollectLoadInputs(block);
        else if (block is { IsComplete: true, IsUnsupported: false })
            block.Record = RecordOf(block);
    }

    private static PropertyKind[] MissingIn(Block block)
    {
        PropertyKind[] missing = [];
        foreach (var requiredKind in block.Use?.Required ?? [])
        {
            if (block.Find(requiredKind) is null && !(requiredKind == PropertyKind.Map && block.Find(PropertyKind.Pick) is not null))
                missing = [.. missing, requiredKind];
        }
        return missing;
    }

    private void CollectLoadInputs(Block load)
    {
        load.IsMany = load.Use is not null && load[PropertyKind.Many] is { IsTrue: true, Errors: [] };
        _placeholders.Clear();
        foreach (var property in load.Properties)
        {
            if (!load.Reads(property.Kind))
                continue;
            if (property.Errors is [var error, ..])
                load.Error ??= error;
            if (property.Value is not null)
                _placeholders.AddRange(property.Value.Placeholders);
        }
        load.Placeholders = [.. _placeholders];
    }

    private static Record? RecordOf(Block store)
    {
        if ((store[PropertyKind.Key] ?? store[PropertyKind.Url]) is not { } storeKey)
            return null;
        var ttl = store.Reads(PropertyKind.Ttl) ? storeKey.Block.Find(PropertyKind.Ttl) : null;
        return new(storeKey.DeclaredOn, store, storeKey, ttl);
    }
}
