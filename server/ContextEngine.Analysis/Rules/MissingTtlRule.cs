using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Rules;

internal sealed class MissingTtlRule : Rule
{
    public override string Code => "missing-ttl";

    public override Severity Level => Severity.Info;

    public override string Summary => "A loaded value is cached in KVS and never expires.";

    public override string Explanation =>
        """
            `get` runs the load only while the record is missing. Without a `ttl`, a change to the source is not seen until something deletes
            the record. Add a `ttl`, or write `ttl: null` to say that the application deletes the record itself.

            A `ttl` applies to the whole record, so first move fields that only `set` fills to a record of their own.
            """;

    public override string WrongExample =>
        """
            rates:
              _store: { client: KVS, key: rates }
              _load: { client: File, key: rates.json }
            """;

    public override string RightExample =>
        """
            rates:
              _store: { client: KVS, key: rates, ttl: 600 }
              _load: { client: File, key: rates.json }
            """;

    public override void Check(FileCheck check)
    {
        foreach (var key in check.Keys)
        {
            if (key.Record is not { Ttl: null } record || record.Owner != key || Vocabulary.ClientOf(record.Client) is not { HasTtl: true })
                continue;
            // An unknown property may be a misspelt `ttl`, which has its own diagnostic.
            if (Array.Exists(record.Block.OwnProperties, property => property.Kind is PropertyKind.Ttl or PropertyKind.Other))
                continue;
            if (!RecordLoads.Of(record).Any())
                continue;
            var setOnly = key.Descendants.FirstOrDefault(field =>
                field is { IsLeaf: true, CoveringLoad: null, Default: null } && record.IsSame(field.Record)
            );
            check.ReportLocal(
                record.Block.NameSpan,
                new(
                    $"The cached value of {MessageText.Code(key)} never expires, so a change to its source is not seen.",
                    setOnly is null
                        ? "Add a `ttl` in seconds, or `ttl: null` if the application deletes the record itself."
                        : $"Give {MessageText.Code(setOnly)} its own record, because no load would restore it. Then add a `ttl` in seconds."
                )
            );
        }
    }
}
