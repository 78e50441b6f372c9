using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownEndpointRule : Rule
{
    public override string Code => "unknown-endpoint";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A URL is not a path of its API document.";

    public override string Explanation =>
        """
            The server probably answers 404, which a load reports as `NotFound` and a default then hides. The path of a load must also
            allow `GET`. Only URLs that start with an entry of `apis` in the configuration are checked.
            """;

    public override string WrongExample =>
        """
            # app.yml
            plans:
              _load: { client: HTTP, url: "https://billing.example/plan" }
            # context-engine.json
            { "apis": { "https://billing.example": "openapi.yaml" } }
            # openapi.yaml
            openapi: 3.1.0
            info: { title: Billing, version: "1" }
            paths:
              /plans:
                get: { responses: { 200: { description: All plans. } } }
            """;

    public override string RightExample => WrongExample.Replace("/plan\"", "/plans\"");

    public override void Check(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            if (block.Client != ClientKind.Http || ApiUrl.Of(check.Sources, block) is not { } url)
                continue;
            var scalar = (YamlScalar)block[PropertyKind.Url]!.Entry.Value;
            var whole = url.Segments is [var first, .., var last]
                ? scalar.SourceSpan(first.Start, last.End)
                : SpanOf(scalar, url.Segments.FirstOrDefault());
            var document = MessageText.Code(url.Setting.Document.Name);
            if (url.Matches.Count == 0)
                ReportPath(check, url, scalar, whole, document);
            else if (block.Kind == BlockKind.Load && !url.Matches.Exists(path => path.MayAllowGet))
            {
                var path = url.Matches[0];
                var methods = path.Methods is [] ? "" : $" It allows {MessageText.List(path.Methods!)}.";
                check.Report(
                    whole,
                    new(
                        $"Path {MessageText.Code(path.Text)} has no `GET` in {document}.{methods}",
                        "A load always sends `GET`. Use another path."
                    )
                );
            }
        }
    }

    // The message quotes no part of the URL, which may contain a token.
    private static void ReportPath(FileCheck check, ApiUrl url, YamlScalar scalar, TextSpan whole, string document)
    {
        var message = $"The URL matches no path in {document}.";
        if (url.FindNearest() is var (path, written, correct))
        {
            var span = SpanOf(scalar, written);
            check.Report(
                span,
                new(message, $"Did you mean {MessageText.Code(path.Text)}?") { Fixes = SourceNames.ReplaceFix(span, correct) }
            );
            return;
        }
        var shared = 0;
        while (shared < url.Segments.Length && url.PathsSharing(shared + 1).Any())
            shared++;
        check.Report(
            shared < url.Segments.Length ? SpanOf(scalar, url.Segments[shared]) : whole,
            new(message, $"Use {MessageText.List(url.PathsSharing(shared).Select(each => each.Text), "or")}, or update the document.")
        );
    }

    private static TextSpan SpanOf(YamlScalar url, PathSegment? segment) =>
        segment is null ? url.Span : url.SourceSpan(segment.Start, segment.End);
}
