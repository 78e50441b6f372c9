using System.Globalization;
using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Effects;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>The changes to one key. A change is breaking where callers, a deployment or stored data must follow it.</summary>
internal sealed class KeyComparison(SetMeaning before, SetMeaning after)
{
    public IEnumerable<Change> Of(Key? old, Key key)
    {
        if (old is null)
        {
            var effects = after.Effects.Of(key) is { Effects: [_, ..] } some && !key.IsCollection ? $"{some}" : null;
            return
            [
                new(
                    key.Path,
                    ChangeKind.Added,
                    Bump.Minor,
                    effects is null ? "Added." : $"Added, with the effects {Wording.Code(effects)}."
                ),
            ];
        }
        Change?[] changes =
        [
            old.Path == key.Path ? null : Renamed(old, key),
            Type(old, key),
            .. Store(old, key),
            .. Source(old, key),
            Default(old, key),
            // A collection has these from its children, which tell of them.
            key.IsCollection
                ? null
                : Inputs(old, key),
            key.IsCollection ? null : Effects(old, key),
            Deprecation(old, key),
            old.IsSecret == key.IsSecret
                ? null
                : new(key.Path, ChangeKind.Secret, Bump.Patch, key.IsSecret ? "It is now a secret." : "It is no longer a secret."),
            old.Description == key.Description ? null : new(key.Path, ChangeKind.Description, Bump.Patch, "The description changes."),
        ];
        return changes.OfType<Change>();
    }

    private static Setting? Plain(string? text) => string.IsNullOrEmpty(text) ? null : new(text, text);

    private static Change? Differs(Key key, ChangeKind kind, Bump bump, string what, Setting? old, Setting? @new)
    {
        if (old?.Compared == @new?.Compared)
            return null;
        var from = old?.Shown is { } a ? Wording.Code(a) : null;
        var to = @new?.Shown is { } b ? Wording.Code(b) : null;
        var message =
            old is null ? $"The {what} is new{(to is null ? "" : $": {to}")}."
            : @new is null ? $"The {what}{(from is null ? "" : $" {from}")} is removed."
            : from is null || to is null ? $"The {what} changes."
            : from == to ? $"The {what} {to} changes, through a key that it names or in a part that is not shown."
            : $"The {what} changes from {from} to {to}.";
        return new(key.Path, kind, bump, message) { Before = old?.Shown, After = @new?.Shown };
    }

    // The keys that move with a branch share its message.
    private static Change Renamed(Key old, Key key)
    {
        var from = old;
        var to = key;
        while (
            from.Name == to.Name
            && from.Parent is { Path: not "" } a
            && to.Parent is { Path: not "" } b
            && a.Manifest.Dialect == b.Manifest.Dialect
        )
        {
            from = a;
            to = b;
        }
        return new(key.Path, ChangeKind.Renamed, Bump.Major, $"Renamed from {Wording.Code(from)} to {Wording.Code(to)}.")
        {
            Before = old.Path,
            After = key.Path,
        };
    }

    private static Change? Type(Key old, Key key)
    {
        var (was, @is) = (Plain(KeyContract.TypeOf(old)), Plain(KeyContract.TypeOf(key)));
        return Differs(key, ChangeKind.Type, was is null && key.IsLeaf ? Bump.Minor : Bump.Major, "type", was, @is);
    }

    private static Change? Deprecation(Key old, Key key) =>
        (old.Deprecated, key.Deprecated) switch
        {
            (null, null) => null,
            (_, null) => new(key.Path, ChangeKind.Deprecation, Bump.Patch, "It is no longer deprecated."),
            (null, _) => new(
                key.Path,
                ChangeKind.Deprecation,
                Bump.Minor,
                $"It is now deprecated{(SunsetOf(key) is { } day ? $", with its sunset on {day.Shown}" : "")}."
            ),
            var (was, @is) => Differs(key, ChangeKind.Deprecation, Bump.Minor, "sunset", SunsetOf(old), SunsetOf(key))
                ?? (was == @is ? null : new(key.Path, ChangeKind.Deprecation, Bump.Patch, "The reason for its deprecation changes.")),
        };

    private static Setting? SunsetOf(Key key) => Plain(key.Sunset?.ToString("O", CultureInfo.InvariantCulture));

    private static string SourceNoun(Block load) =>
        load.Client switch
        {
            ClientKind.Db => "column",
            ClientKind.Env => "variable",
            _ => "loaded field",
        };

    private IEnumerable<Change?> Store(Key old, Key key)
    {
        var (was, @is) = (before.AddressOf(old), after.AddressOf(key));
        var bump = was is null ? Bump.Minor : Bump.Major;
        yield return Differs(key, ChangeKind.Address, bump, was is null || @is is null ? "store" : "address", was, @is);
        if (was is null || @is is null)
            yield break;
        if (was.Compared == @is.Compared)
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
        if (old.CoveringLoad is not { } was || key.CoveringLoad is not { } @is || KeyParts.ClientOf(was) != KeyParts.ClientOf(@is))
        {
            var isGone = old.CoveringLoad is not null && key is { CoveringLoad: null, Default: null, IsLeaf: true };
            var isSupplied = key is { Default: null, CoveringLoad.Client: ClientKind.Env or ClientKind.InMemory };
            // A branch that becomes a collection, or stops being one, changes only as its children do.
            return old.IsCollection || key.IsCollection
                ? []
                : [Differs(key, ChangeKind.Source, isGone || isSupplied ? Bump.Major : Bump.Patch, "load", Load(old), Load(key))];
        }
        // Variables and the request's values are supplied by others, under the old names.
        var bump = @is.Client is ClientKind.Env or ClientKind.InMemory ? Bump.Major : Bump.Patch;
        var part = Differs(key, ChangeKind.Source, bump, SourceNoun(@is), Plain(KeyParts.SourceOf(old)), Plain(KeyParts.SourceOf(key)));
        return [.. Settings(key, ChangeKind.Source, bump, was, @is), part];

        static Setting? Load(Key of) => of.CoveringLoad is { } load ? Plain(KeyParts.ClientOf(load)) : null;
    }

    private IEnumerable<Change?> Settings(Key key, ChangeKind kind, Bump bump, Block was, Block @is)
    {
        var (old, @new, whose) = (before.SettingsOf(was), after.SettingsOf(@is), @is.Kind == BlockKind.Load ? "load's" : "store's");
        return old
            .Keys.Union(@new.Keys)
            .Select(name =>
                Differs(key, kind, bump, $"{whose} {Wording.Code(name)}", old.GetValueOrDefault(name), @new.GetValueOrDefault(name))
            );
    }

    private Change? Default(Key old, Key key)
    {
        var (was, @is) = (before.DefaultOf(old), after.DefaultOf(key));
        if (old.IsSecret || key.IsSecret)
            (was, @is) = (was is null ? null : was with { Shown = null }, @is is null ? null : @is with { Shown = null });
        return Differs(key, ChangeKind.Default, @is is null ? Bump.Major : Bump.Patch, "default", was, @is);
    }

    private Change? Inputs(Key old, Key key) =>
        before.InputsOf(old) is { } was && after.InputsOf(key)?.Except(was).Where(path => path != key.Path).ToList() is [_, ..] added
            ? new(key.Path, ChangeKind.Inputs, Bump.Major, $"A request must now bring {Wording.List(added)}.")
            {
                After = string.Join(", ", added),
            }
            : null;

    private Change? Effects(Key old, Key key)
    {
        var (was, @is) = (before.Effects.Of(old), after.Effects.Of(key));
        var added = @is.Effects.Where(effect => Array.BinarySearch(was.Effects, effect) < 0 && !was.IsWidened(effect.Kind)).ToList();
        return added.Count == 0
            ? null
            : new(key.Path, ChangeKind.Effects, Bump.Minor, $"It may now touch {Wording.List(EffectText.Groups(added))}.")
            {
                After = EffectText.Spell(added),
            };
    }
}
