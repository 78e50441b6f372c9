using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using ContextEngine.Cli.Evaluating;
using ContextEngine.Runtime;

namespace ContextEngine.Cli.Tests;

public sealed class TraceTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public TraceTests()
    {
        _folder.Write("context-engine.json", """{"profiles": {"one": {"env": {"TRACE_A": "a"}}}}""");
        _folder.Write("site.json", """{"banner": "Hi", "footer": null}""");
        _folder.Write("rows.json", """[{"id": 1, "note": "a"}, {"id": 2}]""");
        _folder.Write(
            "app.yml",
            """
            site:
              _load: {client: File, key: site.json, map: {banner: banner, footer: footer, theme: colour, logo: images.logo}}
              banner:
              footer:
              theme: dark
              logo:
            env:
              _load: {client: Env, map: {a: TRACE_A, b: TRACE_B, c: TRACE_C}}
              a:
              b:
              c: 3
            rows: {_load: {client: File, key: rows.json, many: true, map: {id: id, note: note, name: name}}}
            origin:
            plan: {_load: {client: HTTP, url: "${origin}/plan"}, _state: {default: "${app.fixed}"}}
            absent: {_load: {client: File, key: absent.json}}
            fixed: free
            title: "Plan ${app.fixed}"
            """
        );
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_missing_field_is_a_warning_but_a_null_one_is_not()
    {
        var trace = Trace("app.site");
        Assert.Contains("load File site.json → incomplete\n", trace);
        Assert.Contains("app.site.theme: warning: The file has no field `colour`, so the default is used.\n", trace);
        Assert.Contains("app.site.logo: warning: The file has no field `images.logo`, so the key is null.\n", trace);
        Assert.Contains("2 warnings: app.site.theme, app.site.logo\n", trace);
        Assert.Contains("No element has a field `name`, so it is null in each.\n", Trace("app.rows"));
        Assert.Contains("1 warning: app.rows\n", Trace("app.rows"));
    }

    [Fact]
    public void An_unset_variable_is_a_warning_unless_its_key_has_a_default()
    {
        var trace = Trace("app.env");
        Assert.Contains("app.env.b: warning: The variable `TRACE_B` is not set, so the key is null.\n", trace);
        Assert.Contains("app.env.c: The variable `TRACE_C` is not set, so the default is used.\n", trace);
        Assert.Contains("1 warning: app.env.b\n", trace);
    }

    [Fact]
    public async Task A_404_that_falls_back_to_a_default_is_a_warning()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var origin = $"http://{listener.LocalEndpoint}";
        var answered = Task.Run(async () =>
        {
            using var client = await listener.AcceptTcpClientAsync();
            using var reader = new StreamReader(client.GetStream());
            while (await reader.ReadLineAsync() is { Length: > 0 }) { }
            await client.GetStream().WriteAsync("HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n"u8.ToArray());
        });

        var trace = Trace("app.plan", "--input", $"app.origin={origin}");
        Assert.Contains("app.plan = \"free\" (default)\n", trace);
        Assert.Contains($"load HTTP {origin}/plan → not found\n", trace);
        Assert.Contains($"warning: GET `{origin}/plan` returned 404. The default is used.\n", trace);
        Assert.DoesNotContain("warning", Trace("app.absent"));
        await answered;
    }

    [Fact]
    public void The_JSON_keeps_its_outcomes_and_adds_fields()
    {
        var load = Step("app.env", "load");
        Assert.Equal("hit", (string)load["outcome"]);
        Assert.Equal(
            [("app.env.b", true), ("app.env.c", false)],
            load["missing"].AsArray().Select(missing => ((string)missing["key"], (bool)missing["warning"]))
        );
        Assert.True((bool)Step("app.title", "default")["computed"]);
        Assert.Null(Step("app.fixed", "default")["computed"]);

        JsonNode Step(string key, string action) =>
            JsonNode.Parse(Eval(key, "--format", "json"))["trace"].AsArray().Last(step => (string)step["action"] == action);
    }

    [Fact]
    public void Loads_that_overlap_in_time_are_parallel()
    {
        TraceStep[] trace =
        [
            Load("a", 0, 10),
            Load("b", 2, 1),
            Load("c", 9, 3),
            Load("d", 12, 1),
            Load("e", 12, 1) with
            {
                Client = "Env",
            },
        ];
        Assert.Equal(["a", "b", "c"], TraceSummary.ParallelLoads(trace).Select(step => step.Key).Order());

        static TraceStep Load(string key, int start, int duration) =>
            new()
            {
                Key = key,
                Action = TraceActions.Load,
                Client = "Db",
                Start = TimeSpan.FromMilliseconds(start),
                Duration = TimeSpan.FromMilliseconds(duration),
            };
    }

    private string Trace(params string[] arguments) => Eval([.. arguments, "--trace"]);

    private string Eval(params string[] arguments) => CommandLine.Run(_folder.Path, ["eval", .. arguments]).Out;
}
