using System.Net;
using System.Net.Sockets;
using System.Text;
using ContextEngine.Analysis;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Workspaces.Tests;

/// <summary>How the workspace reads the files that describe sources, and follows their changes.</summary>
public sealed class SourceFileTests
{
    private const string Manifest = """
        site:
          _load: {client: File, key: data/site.json, map: {banner: banner}}
          banner:
        mail:
          _load: {client: Env, map: {host: MAIL_HOST}}
          host:
        plans:
          _load: {client: HTTP, url: "https://h/plans"}

        """;

    private const string Configuration = """
        { "manifests": ["."], "apis": { "https://h": "api.yaml" }, "defaultProfile": "a",
          "profiles": { "a": { "envFile": "a.vars", "inputs": { "app.mail": 1 } }, "b": { "fileRoot": "other" } } }
        """;

    private const string Api = "openapi: 3.0.3\npaths:\n  /plans: {get: {}}\n";

    private static readonly Dictionary<string, string[]> Versions = new()
    {
        ["app.yml"] = [Manifest, Manifest.Replace("mail:", "post:"), Manifest.Replace("site.json", "sites.json"), Manifest + "more: 1\n"],
        ["context-engine.json"] = [Configuration, Configuration.Replace("\"a\",", "\"b\","), "{"],
        ["data/site.json"] = ["""{"banner": 1}""", """{"baner": 1}""", "{"],
        ["data/sites.json"] = ["[]"],
        ["other/data/site.json"] = ["{}", "nothing"],
        ["a.vars"] = ["MAIL_HOST=a", "MAIL_HSOT=a"],
        ["api.yaml"] = [Api, Api.Replace("plans", "plan"), "paths: ["],
    };

    [Fact]
    public void After_any_changes_the_published_diagnostics_are_those_of_a_fresh_start()
    {
        using var test = Project();
        var random = new Random(13);
        Dictionary<string, string> buffers = [];
        Dictionary<string, Diagnostic[]> shown = [];
        HashSet<string> seen = [];
        var (before, now) = (Snapshot.Empty, test.Index());
        for (var step = 0; step < Mutations.Rounds(400); step++)
        {
            foreach (var report in now.ReportsChangedSince(before))
                shown[report.Path] = report.Diagnostics;
            var fresh = new Workspace();
            fresh.AddFolder(test.Root);
            foreach (var (open, content) in buffers)
                fresh.SetBuffer(test.PathOf(open), new SourceText(content));
            var expected = fresh
                .Index()
                .ReportsChangedSince(Snapshot.Empty)
                .OrderBy(report => report.Path)
                .SelectMany(report => report.Diagnostics)
                .ToList();
            Assert.Equal(expected, shown.OrderBy(file => file.Key).SelectMany(file => file.Value));
            seen.UnionWith(expected.Select(diagnostic => diagnostic.Code));

            var (name, versions) = Versions.ElementAt(random.Next(Versions.Count));
            var text = versions[random.Next(versions.Length)];
            before = now;
            var action = random.Next(5);
            if (action == 0)
                now = test.Type(name, buffers[name] = text);
            else if (action == 1 && buffers.Remove(name))
                now = test.Close(name);
            else
            {
                test.Write(name, text);
                if (action == 2)
                    File.Delete(test.PathOf(name));
                now = test.Changed(name);
            }
        }
        Assert.Superset(
            new HashSet<string>
            {
                "invalid-source",
                "missing-file",
                "unknown-field",
                "unknown-variable",
                "unknown-endpoint",
                "unknown-input",
            },
            seen
        );
    }

    [Fact]
    public void An_edit_or_a_save_of_a_manifest_reads_no_source_again()
    {
        using var test = Project();
        test.Write("other.yml", TestWorkspace.ValidManifest);
        test.Index();
        var before = test.Type("other.yml", TestWorkspace.ValidManifest).Sets[0];
        before.Analyze();

        test.Write("other.yml", TestWorkspace.InvalidManifest);
        test.Type("other.yml", TestWorkspace.InvalidManifest);
        var after = test.Changed("other.yml").Sets[0];

        Assert.Same(before.Sources.Files, after.Sources.Files);
        Assert.Equal(1, after.Analyze().FilesChecked);
    }

    [Fact]
    public void Source_files_may_have_a_byte_order_mark_and_any_line_ending()
    {
        foreach (var (encoding, newLine) in new[] { (Encoding.UTF8, "\r\n"), (Encoding.Unicode, "\r") })
        {
            using var test = Project();
            foreach (
                var (name, text) in new[]
                {
                    ("data/site.json", "{\n\"baner\": 1}"),
                    ("a.vars", "# Mail\nMAIL_HSOT=a\n"),
                    ("api.yaml", Versions["api.yaml"][1]),
                }
            )
                test.Write(name, [.. encoding.Preamble, .. encoding.GetBytes(text.Replace("\n", newLine))]);

            Assert.Equal(["app.yml: unknown-field unknown-variable unknown-endpoint"], test.Reports(Snapshot.Empty, test.Index()));
        }
    }

    [Fact]
    public void An_oversized_or_binary_file_gets_one_diagnostic_and_other_checks_go_on()
    {
        using var test = Project();
        test.Write("api.yaml", new byte[Limits.MaxBytes + 1]);
        test.Write("data/site.json", [1, 0, 0, 0, 0xFF]);
        test.Write("a.vars", "MAIL_HSOT=a");

        Assert.Equal(
            ["api.yaml: invalid-source", "app.yml: unknown-variable", "data/site.json: invalid-source"],
            test.Reports(Snapshot.Empty, test.Index())
        );
    }

    [Fact]
    public void A_remote_reference_is_never_fetched()
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        using var test = Project();
        var remote = $"{{$ref: 'http://{server.LocalEndpoint}/more.json#/Plan'}}";
        test.Write("app.yml", "plans:\n  _load: {client: HTTP, url: 'https://h/plans', map: {seats: seats}}\n  seats:\nmail: 1\n");
        test.Write(
            "api.yaml",
            $"{Api.Replace("{get: {}}", "")}    get:\n      responses:\n        200:\n          content:\n            application/json:\n              schema: {remote}\n  /more: {remote}\n"
        );

        Assert.Empty(test.Reports(Snapshot.Empty, test.Index()));
        Assert.False(server.Pending());
    }

    [Fact]
    public void A_link_is_followed_only_inside_the_file_root()
    {
        using var test = Project();
        using var outside = new TempFolder();
        test.Write("target.json", "{}");
        File.Delete(test.PathOf("data/site.json"));
        test.Link("data/site.json", "../target.json");
        var linked = test.Index();
        Assert.Equal(["app.yml: unknown-field"], test.Reports(Snapshot.Empty, linked));

        test.Write("target.json", """{"banner": 1}""");
        Assert.Equal(["app.yml:"], test.Reports(linked, test.Changed("target.json")));

        File.Delete(test.PathOf("data/site.json"));
        test.Link("data/site.json", outside.Write("private.json", """{"name": 1}"""));
        Assert.Empty(test.Reports(Snapshot.Empty, test.Changed("data/site.json")));
    }

    [Fact]
    public void An_input_is_not_reported_while_a_set_that_may_have_it_is_not_loaded()
    {
        using var test = new TestWorkspace(
            ("context-engine.json", """{ "profiles": { "a": { "inputs": { "second.id": 1, "third.id": 1, "plain.id": 1 } } } }"""),
            ("one/first.yml", TestWorkspace.ValidManifest),
            ("two/second.yml", TestWorkspace.ValidManifest),
            ("two/plain.yml", "id: 1")
        );

        Assert.Empty(test.Reports(Snapshot.Empty, test.Index("one")));
        Assert.Equal(["context-engine.json: unknown-input"], test.Reports(Snapshot.Empty, test.Index()));
    }

    private static TestWorkspace Project() =>
        new([.. Versions.Where(file => file.Key != "data/sites.json").Select(file => (file.Key, file.Value[0]))]);
}
