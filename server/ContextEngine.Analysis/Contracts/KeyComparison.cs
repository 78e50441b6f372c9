using System.Globalization;
using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Effects;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>Finds the changes to one key. A change is breaking if callers, the deployment or stored data must be updated for it.</summary>
internal sealed class KeyComparison(SetMeaning before, SetMeaning after)
{
    public IEnumerable<Change> Of(Key? old, Key key)
    {
        if (old is null)
            return [Added(key)];
        Change?[] changes =
        [
            old.Path == key.Path ? null : Renamed(old, key),
            Type(old, key),
            .. Store(old, key),
            .. Source(old, key),
            Default(old, key),
            Inputs(old, key),
            Effects(old, key),
            Deprecation(old, key),
            old.IsSecret == key.IsSecret ? null : Secrecy(key),
            old.Description == key.Description ? null : new(key.Path, ChangeKind.Description, Bump.Patch, "The description changes."),
        ];
        return changes.OfType<Change>();
    }

    private static Setting? Plain(string? text) => string.IsNullOrEmpty(text) ? null : new(text, text);

    private static Change? Differs(Key key, ChangeKind kind, Bump bump, string what, Setting? old, Setting? now)
    {
        if (old?.Compared == now?.Compared)
            return null;
        return new(key.Path, kind, bump, DescribeChange(what, old, now)) { Before = old?.Shown, After = now?.Shown };
        }

        private static string DescribeChange(string what, Setting? old, Setting? now)
        {
        var from = old?.Shown is { } oldText ? Wording.Code(oldText) : null;
        var to = now?.Shown is { } newText ? Wording.Code(newText) : null;
        if (old is null)
        return to is null ? $"The {what} is new." : $"The {what} is new: {to}.";
        if (now is null)
        return from is null ? $"The {what} is removed." : $"The {what} {from} is removed.";
        if (from is null || to is null)
        return $"The {what} changes.";
        return from == to
        ? $"The {what} {to} changes, through a key that it references or in a part that is not shown."
        : $"The {what} changes from {from} to {to}.";
        }

    // Names the topmost renamed ancestor, so that all keys that move with a branch get the same message.
    private static Change Renamed(Key old, Key key)
    {
        var from = old;
        var to = key;
        while (
            from.Name == to.Name
            && from.Parent is { Path: not "" } oldParent
            && to.Parent is { Path: not "" } newParent
            && oldParent.Manifest.Dialect == newParent.Manifest.Dialect
        )
        {
            from = oldParent;
            to = newParent;
        }
        return new(key.Path, ChangeKind.Renamed, Bump.Major, $"Renamed from {Wording.Code(from)} to {Wording.Code(to)}.")
        {
            Before = old.Path,
            After = key.Path,
        };
    }

    private static Change? Type(Key old, Key key)
    {
        var was = Plain(KeyContract.TypeOf(old));
        var now = Plain(KeyContract.TypeOf(key));
        return Differs(key, ChangeKind.Type, was is null && key.IsLeaf ? Bump.Minor : Bump.Major, "type", was, now);
    }

    private static Change Secrecy(Key key) =>
        new(key.Path, ChangeKind.Secret, Bump.Patch, key.IsSecret ? "It is now a secret." : "It is no longer a secret.");

    private static Change? Deprecation(Key old, Key key) =>
        (old.Deprecated, key.Deprecated) switch
        {
            (null, null) => null,
            (_, null) => new(key.Path, ChangeKind.Deprecation, Bump.Patch, "It is no longer deprecated."),
            (null, _) => new(
                key.Path,
                ChangeKind.Deprecation,
                Bump.Minor,
                $"It is now deprecated{(SunsetOf(key) is { } day ? $", with the sunset date {day.Shown}" : "")}."
            ),
            var (was, now) => Differs(key, ChangeKind.Deprecation, Bump.Minor, "sunset date", SunsetOf(old), SunsetOf(key))
                ?? (was == now ? null : new(key.Path, ChangeKind.Deprecation, Bump.Patch, "The reason for its deprecation changes.")),
        };

    private static Setting? SunsetOf(Key key) => Plain(key.Sunset?.ToString("O", CultureInfo.InvariantCulture));

    private static string SourceNoun(Block load) =>
        load.Client switch
        {
            ClientKind.Db => "column",
            ClientKind.Env => "variable",
            _ => "loaded field",
        };

    private Change Added(Key key)
    {
        var effects = after.Effects.Of(key);
        var message = effects.Effects.Length == 0 || key.IsCollection ? "Added." : $"Added, with the effects {Wording.Code($"{effects}")}.";
        return new(key.Path, ChangeKind.Added, Bump.Minor, message);
    }

    private IEnumerable<Change?> Store(Key old, Key key)
    {
        var was = before.AddressOf(old);
        var now = after.AddressOf(key);
        var bump = was is null ? Bump.Minor : Bump.Major;
        yield return Differs(key, ChangeKind.Address, bump, was is null || now is null ? "store" : "store key", was, now);
        if (was is null || now is null)
            yield break;
        if (was.Compared == now.Compared)
            yield return Differs(
                key,
                ChangeKind.Address,
                bump,
                "field in the record",
                Plain(KeyParts.FieldOf(old)),
                Plain(KeyParts.FieldOf(key))
            );
        yield return Differs(key, ChangeKind.Ttl, Bump.Patch, "TTL", before.TtlOf(old), after.TtlOf(key));
        foreach (var change in Settings(key, ChangeKind.Address, Bump.Patch, old.Record!.Block, key.Record!.Block))
            yield return change;
    }

    private IEnumerable<Change?> Source(Key old, Key key)
    {
        if (old.CoveringLoad is not { } was || key.CoveringLoad is not { } now || KeyParts.ClientOf(was) != KeyParts.ClientOf(now))
        {
            var isGone = old.CoveringLoad is not null && key is { CoveringLoad: null, Default: null, IsLeaf: true };
            var isSupplied = key is { Default: null, CoveringLoad.Client: ClientKind.Env or ClientKind.InMemory };
            // When a branch becomes a collection, or stops being one, its children report the changes.
            return old.IsCollection || key.IsCollection
                ? []
                : [Differs(key, ChangeKind.Source, isGone || isSupplied ? Bump.Major : Bump.Patch, "load", Load(old), Load(key))];
        }
        // Environment variables and InMemory values are supplied from outside, still under their old names.
        var bump = now.Client is ClientKind.Env or ClientKind.InMemory ? Bump.Major : Bump.Patch;
        var part = Differs(key, ChangeKind.Source, bump, SourceNoun(now), Plain(KeyParts.SourceOf(old)), Plain(KeyParts.SourceOf(key)));
        return [.. Settings(key, ChangeKind.Source, bump, was, now), part];

        static Setting? Load(Key of) => of.CoveringLoad is { } load ? Plain(KeyParts.ClientOf(load)) : null;
    }

    private IEnumerable<Change?> Settings(Key key, ChangeKind kind, Bump bump, Block oldBlock, Block block)
    {
        var old = before.SettingsOf(oldBlock);
        var now = after.SettingsOf(block);
        var whose = block.Kind == BlockKind.Load ? "load's" : "store's";
        return old
            .Keys.Union(now.Keys)
            .Select(name =>
                Differs(key, kind, bump, $"{whose} {Wording.Code(name)}", old.GetValueOrDefault(name), now.GetValueOrDefault(name))
            );
    }

    private Change? Default(Key old, Key key)
    {
        var was = before.DefaultOf(old);
        var now = after.DefaultOf(key);
        if (old.IsSecret || key.IsSecret)
        {
            was = was is null ? null : was with { Shown = null };
            now = now is null ? null : now with { Shown = null };
        }
        return Differs(key, ChangeKind.Default, now is null ? Bump.Major : Bump.Patch, "default", was, now);
    }

    // A collection gets its inputs and effects from its children, which report the changes.
    private Change? Inputs(Key old, Key key)
    {
        if (key.IsCollection || before.InputsOf(old) is not { } was || after.InputsOf(key) is not { } now)
            return null;
        var added = now.Except(was).Where(path => path != key.Path).ToList();
        if (added.Count == 0)
            return null;
        return new(key.Path, ChangeKind.Inputs, Bump.Major, $"A request must now provide {Wording.List(added)}.")
        {
            After = string.Join(", ", added),
        };
    }

    private Change? Effects(Key old, Key key)
    {
        if (key.IsCollection)
            return null;
        var was = before.Effects.Of(old);
        var now = after.Effects.Of(key);
        var added = now.Effects.Where(effect => Array.BinarySearch(was.Effects, effect) < 0 && !was.IsWidened(effect.Kind)).ToList();
        return added.Count == 0
            ? null
            : new(key.Path, ChangeKind.Effects, Bump.Minor, $"It may now access {Wording.List(EffectText.Groups(added))}.")
            {
                After = EffectText.Spell(added),
            };
    }
}
