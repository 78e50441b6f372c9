using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Rules;

internal sealed class MissingFileRule : Rule
{
    public override string Code => "missing-file";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A data file, SQL script or API document does not exist.";

    public override string Explanation =>
        """
            A `File` load of a missing file fails with `NotFound`. This is a warning if the name looks like a typo of an existing one.
            Otherwise it is info, since production may have the file. Letter case counts, as it does on a Linux server. In a path with
            placeholders, only the folders before the first one are checked. A store is not checked, because it creates its file.
            """;

    public override string WrongExample =>
        """
            # app.yml
            site:
              _load: { client: File, key: data/sites.json }
            # data/site.json
            { "banner": "Welcome" }
            """;

    public override string RightExample => WrongExample.Replace("sites", "site");

    public override void Check(FileCheck check)
    {
        foreach (var load in check.Blocks)
        {
            if (load is { Kind: BlockKind.Load, Client: ClientKind.File })
                CheckDataFile(check, load);
            else if (load is { Kind: BlockKind.Load, Client: ClientKind.Db })
                CheckScript(check, load);
        }
    }

    public override void Check(ConfigurationCheck check)
    {
        foreach (var (_, document) in check.Sources.Settings.Apis)
        {
            if (check.Sources.Read<ApiDocument>(document.Name) is null)
                Report(check, document, "so URLs are not checked against it");
        }
        foreach (var connection in check.Sources.Profile?.Connections.Values.AsEnumerable() ?? [])
        {
            if (connection is { IsScript: true, SqlitePathLocation: { } location })
                Report(check, new(connection.SqlitePath!, location), "so every load from this connection fails");
        }
    }

    private static void CheckDataFile(FileCheck check, Block load)
    {
        if (SourceNames.TemplateOf(load, PropertyKind.Key) is not { } key || DataFiles.RootOf(check.Sources) is not { } root)
            return;
        var path = key.TextBefore(0).ToString();
        if (key.Placeholders.Length > 0)
            path = path[..(path.LastIndexOf('/') + 1)];
        if (path.Split('/') is ["..", var next, ..] && next != Path.GetFileName(root.TrimEnd('/')))
            check.Report(
                key.Scalar.SourceSpan(0, "..".Length),
                new("The path leads outside `fileRoot`, so the load fails.", "Move the file, or choose a `fileRoot` that contains it.")
            );
        if (!DataFiles.StaysInRoot(path) || DataFiles.FindMissing(check.Sources, root, path) is not { } missing)
            return;
        var span = key.Scalar.SourceSpan(missing.Start, missing.End);
        if (check.CanReport(span))
            check.Report(span, Describe(path, missing, span, "so the load fails with `NotFound`", "the profile's `fileRoot`"));
    }

    private static void CheckScript(FileCheck check, Block load)
    {
        if (check.Sources.ConnectionOf(load) is not { IsScript: true, Name: null, SqlitePath: { } path })
            return;
        var value = load[PropertyKind.Connection]!.Value;
        if (
            (value is ObjectExpression fields ? Array.Find(fields.Fields, field => field.Name == "database")!.Value : value)
            is not Template text
        )
            return;
        if (FindMissing(check.Sources, path) is not { } missing)
            return;
        var start = text.Scalar.Value.Length - path.Length;
        var span = text.Scalar.SourceSpan(start + missing.Start, start + missing.End);
        check.Report(span, Describe(path, missing, span, "so the load fails", "context-engine.json, or else to the manifest"));
    }

    private static void Report(ConfigurationCheck check, NameAt path, string consequence)
    {
        if (FindMissing(check.Sources, path.Name) is not { } missing)
            return;
        // An escape sequence in the JSON string would shift the segment, so the whole string is marked and there is no fix.
        var isExact = path.Location.Span.Length == path.Name.Length;
        var location = isExact ? path.Location.Slice(missing.Start, missing.End) : path.Location;
        var report = Describe(path.Name, missing, location.Span, consequence, "this file");
        check.Report(location, isExact ? report : report with { Fixes = [] });
    }

    private static MissingSegment? FindMissing(SetSources sources, string path) =>
        Path.IsPathRooted(path) || path.Contains('\\') ? null : DataFiles.FindMissing(sources, ".", path);

    private static RuleReport Describe(string path, MissingSegment missing, TextSpan span, string consequence, string relativeTo) =>
        SourceNames.NotDeclared(
            $"{(missing.End < path.Length ? "Folder" : "File")} {MessageText.Code(path[..missing.End])} does not exist, {consequence}.",
            $"Create it, or correct the path. It is relative to {relativeTo}.",
            span,
            path[missing.Start..missing.End],
            missing.Candidates
        );
}
