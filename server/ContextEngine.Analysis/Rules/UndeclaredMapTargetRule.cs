using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Rules;

internal sealed class UndeclaredMapTargetRule : Rule
{
    public override string Code => "undeclared-map-target";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A map target is not a declared child of the map's key.";

    public override string Explanation =>
        """
            The value is loaded, but it has no path, so no `get` or placeholder can reference it. Usually the target is misspelled, and the
            intended key gets no loaded value. A key with no children may map any names.
            """;

    public override string WrongExample =>
        """
            user:
              _load:
                client: Env
                map: { name: USER, hoem: HOME }
              name:
              home: /tmp
            """;

    public override string RightExample =>
        """
            user:
              _load:
                client: Env
                map: { name: USER, home: HOME }
              name:
              home: /tmp
            """;

    public override void Check(FileCheck check)
    {
        Suggestions? suggestions = null;
        foreach (var block in check.Blocks)
        {
            if (block is not { Kind: BlockKind.Load, DeclaredOn.IsLeaf: false } || block[PropertyKind.Map] is not { Map: { } map } property)
                continue;
            if (property.Block != block)
                continue;
            var errorOffsets = property.Errors.Length == 0 ? null : property.Errors.Select(error => error.Span.Start).Order().ToArray();
            foreach (var entry in map.Entries)
            {
                var span = entry.Entry.Key.Span;
                if (Undeclared(map.Owner, entry.Target) is not var (parent, name) || HasAnyIn(errorOffsets, span))
                    continue;
                if (!check.CanReport(span) || check.ParseErrors.MayBeIncomplete(parent))
                    continue;
                if (SwapFix(check, map, entry) is { } swap)
                {
                    check.Report(
                        span,
                        new(
                            $"This entry seems to be reversed: {MessageText.Code(entry.Source)} is a declared key, and {MessageText.Code(entry.Target)} is not.",
                            "Write the key first, and then the column, variable or field that it is loaded from."
                        )
                        {
                            Fixes = [swap, .. Suggestions.ReplaceFix(span, DottedName.IsName(entry.Source) ? entry.Source : null)],
                        }
                    );
                    continue;
                }
                var unmapped = parent.Children.Where(child => map.NodeOf(child) is null || !child.IsLeaf);
                var suggestion =
                    (suggestions ??= new()).Nearest(unmapped, entry.Target[name]) is { } nearest && DottedName.IsName(nearest)
                        ? entry.Target[..name.Start] + nearest + entry.Target[name.End..]
                        : null;
                check.Report(
                    span,
                    new(
                        $"{MessageText.Code(parent)} has no key {MessageText.Code(entry.Target[name])}, so no `get` or placeholder can reference this value.",
                        suggestion is null ? "Declare the key, or remove the target." : $"Did you mean {MessageText.Code(suggestion)}?"
                    )
                    {
                        Fixes =
                        [
                            .. Suggestions.ReplaceFix(span, suggestion),
                            new QuickFix.CreateKey($"{map.Owner.Path}.{entry.Target}".TrimStart('.')),
                        ],
                    }
                );
            }
        }
    }

    /// <summary>The quick fix for a reversed entry, whose source is a declared key that is not in the map. Null for any other entry.</summary>
    private static QuickFix.Replace? SwapFix(FileCheck check, LoadMap map, MapEntry entry)
    {
        var text = check.Manifest.Text;
        var target = entry.Entry.Key.Span;
        var source = entry.Entry.Value.Span;
        return NearMisses.KeyOfReversedEntry(map, entry) is null || source.Start < target.End
            ? null
            : new(
                "Swap the key and its source",
                new(target.Start, source.End),
                $"{text[source]}{text[new(target.End, source.Start)]}{text[target]}"
            );
    }

    // A target may continue inside a leaf's value. A child with a dot in its name is reported as `unreachable-key` instead.
    private static (Key Parent, Range Name)? Undeclared(Key key, string target)
    {
        foreach (var name in target.AsSpan().Split('.'))
        {
            if (key.IsLeaf)
                return null;
            if (key.Child(target.AsSpan(name)) is { } child)
                key = child;
            else
                return key.Child(target.AsSpan(name.Start)) is null ? (key, name) : null;
        }
        return null;
    }

    private static bool HasAnyIn(int[]? offsets, TextSpan span) =>
        offsets is not null
        && Array.BinarySearch(offsets, span.Start) is var found
        && (found >= 0 || (~found < offsets.Length && offsets[~found] < span.End));
}
