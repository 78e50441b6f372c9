using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class MissingConfigRule : Rule
{
    public override string Code => "missing-config";

    public override Severity Level => Severity.Error;

    public override string Summary => "A block is missing its client, or a property that its client requires.";

    public override string Explanation =>
        """
            For a leaf with no default, an incomplete load fails with `ConfigMissing` whenever it has to run, or loads nothing if it has no
            client. With an incomplete store, `set`, `delete` and `exists` fail with `ConfigMissing`, and so does `get` unless a load
            returns a value. Branches, and leaves with a default, ignore an incomplete block.

            A block may be incomplete if it is only a base: a key under it extends it, and every leaf under it either extends it or has a
            default. This rule also reports an empty block whose properties follow it without being indented.
            """;

    public override string WrongExample =>
        """
            order:
              _load:
                client: Db
                table: orders
            """;

    public override string RightExample =>
        """
            order:
              _load:
                client: Db
                connection: main
                table: orders
                map: { total: total }
            """;

    public override void Check(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            if (NearMisses.Unindented(block) is [_, ..] entries && check.CanReport(block.NameSpan))
                check.Report(block.NameSpan, Unindented(block, entries));
        }
        if (check.Blocks.All(block => block.IsComplete))
            return;
        var extended = new bool[check.Manifest.Counts.Blocks];
        var users = new Key?[extended.Length];
        foreach (var block in check.Blocks)
        {
            if (block.Base is { } inherited)
                extended[inherited.Index] = true;
        }
        foreach (var key in check.Keys)
        {
            if (key.IgnoresIncompleteBlocks)
                continue;
            if (key.Load is { } load)
                users[load.Index] ??= key;
            if (key.Store is { } store)
                users[store.Index] ??= key;
        }
        foreach (var block in check.Blocks)
        {
            if (!ShouldReport(block) || !check.CanReport(block.NameSpan) || check.InvalidBlocks.MayHideBaseOf(block))
                continue;
            if (!IsFixedWithBase(block))
                check.Report(block.NameSpan, Describe(check, block, users[block.Index], extended[block.Index]));
        }

        bool ShouldReport(Block block) => !block.IsComplete && (!extended[block.Index] || users[block.Index] is not null);

        // Completing a reported base also completes the blocks that extend it, so those are not reported.
        bool IsFixedWithBase(Block block)
        {
            for (var above = block.Base; above is not null; above = above.Base)
            {
                if (ShouldReport(above) && block.Missing.All(above.Missing.Contains))
                    return true;
            }
            return false;
        }
    }

    private static RuleReport Unindented(Block block, YamlEntry[] entries) =>
        new(
            $"`{block.Name}` is empty, because the lines after it are not indented. YAML reads {NamesOf(entries)} as {(entries.Length == 1 ? "a key" : "keys")}.",
            $"Indent {(entries.Length == 1 ? "that line" : "those lines")}. If they are meant as keys, write `{block.Name}: null`."
        )
        {
            Fixes = [NearMisses.IndentFix(entries, block.Entry, block.DeclaredOn.Manifest.Text)],
        };

    private static RuleReport Describe(FileCheck check, Block block, Key? user, bool isBase)
    {
        var missing = MessageText.List(block.Missing.Select(check.Dialect.NameOf));
        var outcome = DescribeOutcome(block, user);
        var (help, fixes) = HelpAndFixesFor(check, block);
        if (isBase)
            help += $" If the block is only a base, complete it on {MessageText.Code(user!)} too, or give that key a default.";
        else if (block.Base is null && block.DeclaredOn.Parent?.EffectiveBlock(block.Kind) is not null)
            help += " A block with a different client than its parent's inherits nothing.";
        return new($"This {MessageText.Describe(block)} is missing {missing}, so {outcome}.", help)
        {
            Related = user is null || user == block.DeclaredOn ? [] : [check.Related(user, "This key inherits the incomplete block.")],
            Fixes = fixes,
        };
    }

    /// <summary>What the engine does with an incomplete block. <paramref name="user"/> is a leaf that has it and no default.</summary>
    private static string DescribeOutcome(Block block, Key? user)
    {
        if (user is null)
            return "it is ignored";
        var name = MessageText.Code(user);
        if (block.Kind == BlockKind.Store)
            return $"`set` of {name} fails with `ConfigMissing`, and so does `get` unless a load returns a value";
        return user.CoveringLoad == block ? $"loading {name} fails with `ConfigMissing`" : $"nothing is loaded for {name}";
    }

    /// <summary>Chooses the help and quick fixes. A property that seems to be missing is often misspelled or wrongly indented.</summary>
    private static (string Help, QuickFix[] Fixes) HelpAndFixesFor(FileCheck check, Block block)
    {
        var text = check.Manifest.Text;
        foreach (var own in block.OwnProperties)
        {
            if (own.Term is not null || NearMisses.SuggestProperty(own) is not { } kind || !block.Missing.Contains(kind))
                continue;
            var suggestion = check.Dialect.NameOf(kind);
            var rest = block.Missing.Length == 1 ? "" : ", and add the rest";
            return (
                $"Write `{suggestion}` instead of {MessageText.Code(own.Name)}{rest}.",
                Suggestions.ReplaceFix(own.Entry.Key.Span, suggestion)
            );
        }
        if (NearMisses.UnindentedTargets(block) is [_, ..] targets)
        {
            var map = Array.Find(block.OwnProperties, own => own.Kind == PropertyKind.Map)!.Entry;
            return ($"Indent {NamesOf(targets)} below `map`.", [NearMisses.IndentFix(targets, map, text)]);
        }
        if (
            NearMisses.Outdented(block) is [_, ..] outside
            && Array.Exists(block.Missing, kind => Array.Exists(outside, entry => entry.Name == check.Dialect.NameOf(kind)))
        )
            return ($"Indent {NamesOf(outside)} into the block.", [NearMisses.IndentFix(outside, block.Entry, text)]);
        var help = block switch
        {
            { Client: ClientKind.None } => $"Add a client, as in `{check.Dialect.ClientProperty}: KVS`.",
            { Missing: [var only] } when Array.Exists(block.OwnProperties, own => own.Kind == only) =>
                $"Give `{check.Dialect.NameOf(only)}` a value.",
            { Missing: [_] } => "Add it to the block.",
            _ => "Add them to the block.",
        };
        return (help, [new QuickFix.AddProperties(block.Missing)]);
    }

    private static string NamesOf(YamlEntry[] entries) => MessageText.List(entries.Select(entry => entry.Name));
}
