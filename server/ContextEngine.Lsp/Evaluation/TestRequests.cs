using System.Buffers;
using System.Text;
using System.Text.Json;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using ContextEngine.Workspaces.Evaluation;
using ContextEngine.Workspaces.ManifestTests;
using ContextEngine.Workspaces.ManifestTests.Saving;
using Newtonsoft.Json.Linq;

namespace ContextEngine.Lsp.Evaluation;

/// <summary>Lists and runs manifest tests on unsaved text, and turns an evaluation into one.</summary>
internal static class TestRequests
{
    public static void Register(Routes routes, Func<Evaluator> evaluator)
    {
        routes.Request<JToken, JArray>("contextEngine/tests", (context, _) => List(context), needsIndex: true);
        routes.Request<JToken, JRaw>("contextEngine/runTests", Run, needsIndex: true);
        routes.Request<JToken, JObject>("contextEngine/saveTest", (context, json) => Save(context, json, evaluator()), needsIndex: true);
    }

    private static JArray List(RequestContext context) =>
        new(
            context
                .Snapshot.Tests.Where(test => !test.File.IsForeign)
                .Select(source => new JObject
                {
                    ["uri"] = context.Session.Documents.UriOf(source.Path),
                    ["tests"] = new JArray(source.File.Tests.Select(test => Describe(source.File.Syntax.Text, test))),
                })
        );

    private static JObject Describe(SourceText text, TestCase test) =>
        new()
        {
            ["name"] = test.Name,
            ["line"] = text.LineOf(test.Span.Start) + 1,
            ["lastLine"] = text.LineOf(test.Span.End) + 1,
        };

    private static JRaw Run(RequestContext context, JToken json)
    {
        context.Client.RequireTrust("run its tests");
        var documents = context.Session.Documents;
        var coverage = json.At("coverage") is JValue { Value: true } ? new Coverage() : null;
        using var runner = new TestRunner(context.Snapshot, coverage);
        List<TestResult> results = [];
        foreach (var file in json.ListAt("files"))
        {
            var path = documents.PathOf(file.RequiredTextAt("uri"));
            var source = Array.Find(context.Snapshot.Tests, test => CanonicalPath.Same(test.Path, path))
                ?? throw new RequestFailedException($"{Path.GetFileName(path)} is not a test file of this workspace.");
            var names = file.At("names") is null ? null : file.ListAt("names").Select(name => name.ToString()).ToHashSet();
            results.AddRange(
                runner.RunAsync(source, test => names?.Contains(test.Name) != false, context.Cancellation).GetAwaiter().GetResult()
            );
        }
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes))
            new TestJson(writer, path => (Path.GetFileName(path), documents.UriOf(path))).Write(results, coverage);
        return new(Encoding.UTF8.GetString(bytes.WrittenSpan));
    }

    /// <summary>Evaluates a key again, as a dry run, and returns the new text of the test file. The client writes it.</summary>
    private static JObject Save(RequestContext context, JToken json, Evaluator evaluator)
    {
        context.Client.RequireTrust("evaluate its manifests");
        var (request, options) = EvaluateArguments.Read(json);
        var manifest = context.Session.Documents.PathOf(json.RequiredTextAt("uri"));
        var set = context.Snapshot.FileAt(manifest)?.Set
            ?? throw new RequestFailedException($"{Path.GetFileName(manifest)} is not a manifest of this workspace.");
        try
        {
            var name = (set.Manifests.Find(request.Key).Reached?.Manifest ?? set.Manifests.Manifests[0]).Name;
            var folder = TestSaver.ConfigurationOf(set).Folder;
            // Two sets may have manifests of the same name, so each gets its own folder.
            var isOnlySet = KeyUseIndex.SetsOf(context.Snapshot, set.Configuration!).Length == 1;
            var path = Path.Join(
                isOnlySet || !CanonicalPath.IsWithin(set.Folder, folder) ? folder : set.Folder,
                "tests",
                $"{name}.test.yml"
            );
            var saver = new TestSaver(context.Snapshot, set, path);
            var recording = new Recording();
            using var session = evaluator.Open(set, options with { Write = false, Reveal = false, Recording = recording });
            var result = session.RunAsync(new(request.Key), context.Cancellation).GetAwaiter().GetResult();
            var saved = saver.SaveAsync(recording, result, session.Mask, context.Cancellation).GetAwaiter().GetResult();
            return new()
            {
                ["uri"] = context.Session.Documents.UriOf(path),
                ["text"] = saved.Text,
                ["line"] = saved.Line,
            };
        }
        catch (SaveTestException refused)
        {
            throw RequestFailedException.WithHelp(refused.Message, refused.Help);
        }
        catch (ConfigurationException invalid)
        {
            throw RequestFailedException.WithHelp(invalid.Message, invalid.Help);
        }
    }
}
