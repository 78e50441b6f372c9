using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownFieldRule : Rule
{
    public override string Code => "unknown-field";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A map reads a field that the API's response or the data file does not have.";

    public override string Explanation =>
        """
            A missing field gives null without an error, so the key silently has no value, or its default. An object in an API document is
            checked only if it lists its `properties` and does not allow `additionalProperties` explicitly.
            """;

    public override string WrongExample =>
        """
            # app.yml
            site:
              _load: { client: File, key: site.json, map: { banner: baner } }
              banner:
            # site.json
            { "banner": "Welcome" }
            """;

    public override string RightExample =>
        """
            # app.yml
            site:
              _load: { client: File, key: site.json, map: { banner: banner } }
              banner:
            # site.json
            { "banner": "Welcome" }
            """;

    public override void Check(FileCheck check)
    {
        Suggestions? suggestions = null;
        foreach (var load in check.Blocks)
        {
            if (load is not { Kind: BlockKind.Load, Client: ClientKind.Http or ClientKind.File })
                continue;
            // A file is read even if the load has no map, so that a damaged one is reported.
            if (LoadResult.Of(check.Sources, load) is not { Shape.Row: { } row } result || load.RowMap is not { } map)
                continue;
            foreach (var entry in map.Entries)
            {
                if (
                    entry.Source.Length > 0
                    && row.Find(entry.Source) is { Field: null, Parent.IsOpen: false } missing
                    && !(load.IsMany && result.Shape.OtherRows.Any(other => other.Find(entry.Source).Field is not null))
                )
                    Report(check, entry, missing, result.Origin, suggestions ??= new());
            }
        }
    }

    private static void Report(FileCheck check, MapEntry entry, FieldLookup missing, string origin, Suggestions suggestions)
    {
        var (parent, start, end, _) = missing;
        var span = ((YamlScalar)entry.Entry.Value).SourceSpan(start, end);
        if (!WrittenConnection.IsLiteral(entry.Source) || !check.CanReport(span))
            return;
        var name = entry.Source[start..end];
        var nearest = SourceNames.Nearest(suggestions.WithinBudget(parent.FieldNames), name);
        var place = start == 0 ? origin : $"{MessageText.Code(entry.Source[..(start - 1)])} in {origin}";
        var help = nearest is not null ? $"Did you mean {MessageText.Code(nearest)}?" : HelpWithoutSuggestion(parent);
        check.Report(
            span,
            new($"Field {MessageText.Code(name)} does not exist in {place}, so it always gives null.", help)
            {
                Fixes = SourceNames.ReplaceFix(span, nearest),
            }
        );
    }

    private static string HelpWithoutSuggestion(JsonShape parent) =>
        parent switch
        {
            _ when parent.FieldNames.Any() => $"Use {MessageText.List(parent.FieldNames, "or")}.",
            { Type: "list" } => "That value is a list, and a map source cannot select an element. Map the whole list.",
            _ => "That value has no fields.",
        };
}
