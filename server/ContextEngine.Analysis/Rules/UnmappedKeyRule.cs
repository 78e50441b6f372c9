using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnmappedKeyRule : Rule
{
    public override string Code => "unmapped-key";

    public override Severity Level => Severity.Info;

    public override string Summary => "A stored leaf is not in its load's map.";

    public override string Explanation =>
        """
            The load fills the other fields of the record, but this one is a miss until the application sets it. That may be intended. If
            not, add it to the map or give it a default.
            """;

    public override string WrongExample =>
        """
            user:
              _store: { client: KVS, key: user, ttl: 600 }
              _load:
                client: File
                key: user.json
                map: { name: name }
              name:
              mail:
            """;

    public override string RightExample =>
        """
            user:
              _store: { client: KVS, key: user, ttl: 600 }
              _load:
                client: File
                key: user.json
                map: { name: name, mail: mail }
              name:
              mail:
            """;

    public override void Check(FileCheck check)
    {
        foreach (var key in check.Keys)
        {
            if (key is not { IsLeaf: true, CoveringLoad: null, Default: null, Store: not null, Load: { Map: { } map } load })
                continue;
            if (!check.CanReport(key.NameSpan) || !key.IsReachable || check.InvalidBlocks.MayHideSourceOf(key))
                continue;
            check.Report(
                key.NameSpan,
                new(
                    $"{MessageText.Code(key)} is not in the `map` of {MessageText.Code(map.Owner)}, so it has a value only after a `set`.",
                    $"If it should be loaded, add {MessageText.Code(MessageText.TargetFor(key, map))} to that map."
                )
                {
                    Related = [check.Related(check.Manifest, load[PropertyKind.Map]!.Entry.Key.Span, "The key is not in this map.")],
                    Fixes = [new QuickFix.AddMapTarget(key.Path)],
                }
            );
        }
    }
}
