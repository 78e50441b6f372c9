using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class MissingConfigRule : Rule
{
    public override string Code => "missing-config";

    public override Severity Level => Severity.Error;

    public override string Summary => "A block lacks its client, or a property that its client needs.";

    public override string Explanation =>
        """
            A leaf that uses the block fails with `ConfigMissing`, or without a client loads nothing. The message lists all that is missing.
            A block may stay incomplete where it is only a base: a key under it extends it, and every leaf under it either does so or has a
            default. An empty block whose properties follow it without being indented is reported too.
            """;

    public override string Wrong =>
        """
            order:
              _load:
                client: Db
                table: orders
            """;

    public override string Right =>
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
            if (Slips.Unindented(block) is [_, ..] entries && check.Admits(block.NameSpan))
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
            if (key.PassesOverIncomplete)
                continue;
            if (key.Load is { } load)
                users[load.Index] ??= key;
            if (key.Store is { } store)
                users[store.Index] ??= key;
        }
        foreach (var block in check.Blocks)
        {
            if (!IsAtFault(block) || !check.Admits(block.NameSpan) || check.BlockFaults.MayHideBaseOf(block))
                continue;
            if (!IsMendedAbove(block))
                check.Report(block.NameSpan, Describe(check, block, users[block.Index], extended[block.Index]));
        }

        bool IsAtFault(Block block) => !block.IsComplete && (!extended[block.Index] || users[block.Index] is not null);

        // Once a reported block has what it lacks, those that extend it inherit that.
        bool IsMendedAbove(Block block)
        {
            for (var above = block.Base; above is not null; above = above.Base)
            {
                if (IsAtFault(above) && block.Missing.All(above.Missing.Contains))
                    return true;
            }
            return false;
        }
    }

    private static Finding Unindented(Block block, YamlEntry[] entries) =>
        new(
            $"`{block.Name}` is empty, because what follows is not indented below it. That makes keys of {NamesOf(entries)}.",
            $"Indent {(entries.Length == 1 ? "that line" : "those lines")}. If they are meant as keys, write `{block.Name}: null`."
        )
        {
            Remedies = [Slips.Indenting(entries, block.Entry, block.DeclaredOn.Manifest.Text)],
        };

    private static Finding Describe(FileCheck check, Block block, Key? user, bool isBase)
    {
        var missing = Wording.List(block.Missing.Select(check.Dialect.NameOf));
        var outcome =
            user is null ? "it is passed over"
            : block is { Kind: BlockKind.Load, Client: ClientKind.None } ? $"nothing is loaded for {Wording.Code(user)}"
            : $"{Wording.Code(user)} fails with `ConfigMissing`";
        var (help, remedies) = Advise(check, block);
        if (isBase)
            help += $" If the block is only a base, complete it on {Wording.Code(user!)} too, or give that key a default.";
        else if (block.Base is null && block.DeclaredOn.Parent?.EffectiveBlock(block.Kind) is not null)
            help += " A block that names another client than the one above it inherits nothing.";
        return new($"This {Wording.Describe(block)} lacks {missing}, so {outcome}.", help)
        {
            Related = user is null || user == block.DeclaredOn ? [] : [check.Related(user, "This key inherits the block as it is.")],
            Remedies = remedies,
        };
    }

    /// <summary>What seems to be missing is often there, misspelt or in the wrong place.</summary>
    private static (string Help, Remedy[] Remedies) Advise(FileCheck check, Block block)
    {
        var text = check.Manifest.Text;
        foreach (var own in block.Own)
        {
            if (own.Term is not null || Slips.Meant(own) is not { } kind || !block.Missing.Contains(kind))
                continue;
            var meant = check.Dialect.NameOf(kind);
            var rest = block.Missing.Length == 1 ? "" : ", and add the rest";
            return ($"Write `{meant}` for {Wording.Code(own.Name)}{rest}.", Suggestions.Replacing(own.Entry.Key.Span, meant));
        }
        if (Slips.UnindentedTargets(block) is [_, ..] targets)
        {
            var map = Array.Find(block.Own, own => own.Kind == PropertyKind.Map)!.Entry;
            return ($"Indent {NamesOf(targets)} below `map`.", [Slips.Indenting(targets, map, text)]);
        }
        if (
            Slips.Outdented(block) is [_, ..] outside
            && Array.Exists(block.Missing, kind => Array.Exists(outside, entry => entry.Name == check.Dialect.NameOf(kind)))
        )
            return ($"Indent {NamesOf(outside)} into the block.", [Slips.Indenting(outside, block.Entry, text)]);
        var help =
            block.Client == ClientKind.None ? $"Say which client does the work, as in `{check.Dialect.ClientProperty}: KVS`."
            : block.Missing is [var only] && Array.Exists(block.Own, own => own.Kind == only)
                ? $"Give `{check.Dialect.NameOf(only)}` a value."
            : $"Add {(block.Missing.Length == 1 ? "it" : "them")} to the block.";
        return (help, [new Remedy.AddProperties(block.Missing)]);
    }

    private static string NamesOf(YamlEntry[] entries) => Wording.List(entries.Select(entry => entry.Name));
}
