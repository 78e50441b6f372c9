using System.Globalization;
using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Effects;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>Finds the changes to one key. A change is breaking if callers, the deployment or stored data must be updated for it.</summary>
internal sealed class KeyComparison(NormalizedSet before, NormalizedSet after)
{
    public IEnumerable<Change> Of(Key? old, Key key)
    {
        if (old is null)
            return [Added(key)];
        Change?[] changes =
        [
            old.Path == key.Path ? null : Renamed(old, key),
            Type(old, key),
            .. ListChanges.Of(old, key),
            .. ConstraintChanges.Of(old, key),
            .. Store(old, key),
            .. Source(old, key),
            Default(old, key),
            Inputs(old, key),
            Effects(old, key),
            Deprecation(old, key),
            old.IsSecret == key.IsSecret ? null : SecretChanged(key),
            old.Description == key.Description
                ? null
                : new(key.Path, ChangeKind.Description, VersionBump.Patch, "The description changes."),
        ];
        return changes.OfType<Change>();
    }

    private static Setting? SettingOf(string? text) => string.IsNullOrEmpty(text) ? null : new(text, text);

    private static Change? Compare(Key key, ChangeKind kind, VersionBump bump, string what, Setting? old, Setting? now)
    {
        if (old?.Compared == now?.Compared)
            return null;
        return new(key.Path, kind, bump, DescribeChange(what, old, now)) { Before = old?.Shown, After = now?.Shown };
    }

    private static string DescribeChange(string what, Setting? old, Setting? now)
    {
        var from = old?.Shown is { } oldText ? MessageText.Code(oldText) : null;
        var to = now?.Shown is { } newText ? MessageText.Code(newText) : null;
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
        return new(key.Path, ChangeKind.Renamed, VersionBump.Major, $"Renamed from {MessageText.Code(from)} to {MessageText.Code(to)}.")
        {
            Before = old.Path,
            After = key.Path,
        };
    }

    private Change? Type(Key old, Key key)
    {
        var was = SettingOf(KeyContract.TypeOf(old) ?? KeyContract.TypeOf(before.TargetOf(old)));
        var now = SettingOf(KeyContract.TypeOf(key) ?? KeyContract.TypeOf(after.TargetOf(key)));
        return Compare(key, ChangeKind.Type, was is null && key.IsLeaf ? VersionBump.Minor : VersionBump.Major, "type", was, now);
    }

    private static Change SecretChanged(Key key) =>
        new(key.Path, ChangeKind.Secret, VersionBump.Patch, key.IsSecret ? "It is now a secret." : "It is no longer a secret.");

    private static Change? Deprecation(Key old, Key key) =>
        (old.Deprecated, key.Deprecated) switch
        {
            (null, null) => null,
            (_, null) => new(key.Path, ChangeKind.Deprecation, VersionBump.Patch, "It is no longer deprecated."),
            (null, _) => new(
                key.Path,
                ChangeKind.Deprecation,
                VersionBump.Minor,
                $"It is now deprecated{(SunsetOf(key) is { } day ? $", with the sunset date {day.Shown}" : "")}."
            ),
            var (was, now) => Compare(key, ChangeKind.Deprecation, VersionBump.Minor, "sunset date", SunsetOf(old), SunsetOf(key))
                ?? (
                    was == now ? null : new(key.Path, ChangeKind.Deprecation, VersionBump.Patch, "The reason for its deprecation changes.")
                ),
        };

    private static Setting? SunsetOf(Key key) => SettingOf(key.Sunset?.ToString("O", CultureInfo.InvariantCulture));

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
        var message =
            effects.Effects.Length == 0 || key.IsCollection ? "Added." : $"Added, with the effects {MessageText.Code($"{effects}")}.";
        return new(key.Path, ChangeKind.Added, VersionBump.Minor, message);
    }

    private IEnumerable<Change?> Store(Key old, Key key)
    {
        var was = before.PatternOf(old)?.Setting;
        var now = after.PatternOf(key)?.Setting;
        var bump = was is null ? VersionBump.Minor : VersionBump.Major;
        yield return Compare(key, ChangeKind.Address, bump, was is null || now is null ? "store" : "store key", was, now);
        if (was is null || now is null)
            yield break;
        if (was.Compared == now.Compared)
            yield return Compare(
                key,
                ChangeKind.Address,
                bump,
                "field in the record",
                SettingOf(KeyParts.FieldOf(old)),
                SettingOf(KeyParts.FieldOf(key))
            );
        yield return Compare(key, ChangeKind.Ttl, VersionBump.Patch, "TTL", before.TtlOf(old), after.TtlOf(key));
        foreach (var change in Settings(key, ChangeKind.Address, VersionBump.Patch, old.Record!.Block, key.Record!.Block))
            yield return change;
    }

    private IEnumerable<Change?> Source(Key old, Key key)
    {
        if (old.CoveringLoad is not { } was || key.CoveringLoad is not { } now || KeyParts.ClientOf(was) != KeyParts.ClientOf(now))
        {
            // A default can replace a whole load on purpose. After a dropped map target, it silently replaces every loaded value.
            var losesSource =
                old.CoveringLoad is not null
                && key is { CoveringLoad: null, IsLeaf: true } and ({ Default: null } or { Load.Map: not null });
            var needsExternalValue = key is { Default: null, CoveringLoad.Client: ClientKind.Env or ClientKind.InMemory };
            // When a branch becomes a collection, or stops being one, its children report the changes.
            return old.IsCollection || key.IsCollection
                ? []
                :
                [
                    Compare(
                        key,
                        ChangeKind.Source,
                        losesSource || needsExternalValue ? VersionBump.Major : VersionBump.Patch,
                        "load",
                        Load(old),
                        Load(key)
                    ),
                ];
        }
        // Environment variables and InMemory values are supplied from outside, still under their old names.
        var bump = now.Client is ClientKind.Env or ClientKind.InMemory ? VersionBump.Major : VersionBump.Patch;
        var part = Compare(
            key,
            ChangeKind.Source,
            bump,
            SourceNoun(now),
            SettingOf(KeyParts.SourceOf(old)),
            SettingOf(KeyParts.SourceOf(key))
        );
        return [.. Settings(key, ChangeKind.Source, bump, was, now), part];

        static Setting? Load(Key of) => of.CoveringLoad is { } load ? SettingOf(KeyParts.ClientOf(load)) : null;
    }

    private IEnumerable<Change?> Settings(Key key, ChangeKind kind, VersionBump bump, Block oldBlock, Block block)
    {
        var old = before.SettingsOf(oldBlock);
        var now = after.SettingsOf(block);
        var blockName = block.Kind == BlockKind.Load ? "load's" : "store's";
        return old
            .Keys.Union(now.Keys)
            .Select(name =>
                Compare(key, kind, bump, $"{blockName} {MessageText.Code(name)}", old.GetValueOrDefault(name), now.GetValueOrDefault(name))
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
        return Compare(key, ChangeKind.Default, now is null ? VersionBump.Major : VersionBump.Patch, "default", was, now);
    }

    // A collection gets its inputs and effects from its children, which report the changes.
    private Change? Inputs(Key old, Key key)
    {
        if (key.IsCollection || before.InputsOf(old) is not { } was || after.InputsOf(key) is not { } now)
            return null;
        var added = now.Except(was).Where(path => path != key.Path).ToList();
        if (added.Count == 0)
            return null;
        return new(key.Path, ChangeKind.Inputs, VersionBump.Major, $"A request must now provide {MessageText.List(added)}.")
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
            : new(key.Path, ChangeKind.Effects, VersionBump.Minor, $"It may now access {MessageText.List(EffectText.Groups(added))}.")
            {
                After = EffectText.Render(added),
            };
    }
}
