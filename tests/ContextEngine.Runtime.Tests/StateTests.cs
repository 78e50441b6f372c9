using System.Diagnostics;
using System.Text.Json;

namespace ContextEngine.Runtime.Tests;

public class StateTests
{
    [Fact]
    public void The_trace_lists_each_step_in_order()
    {
        using var app = Library.Open();
        app.Get("app.label");
        Assert.Equal(
            [
                "0 app.label get hit",
                "1 app.reader.name get hit",
                "2 app.card input hit",
                "1 app.reader.name store-read KVS reader:1 miss",
                "2 app.card input hit",
                "1 app.reader.name load Db SELECT name, town, pin FROM readers WHERE card = ? hit",
                "1 app.reader.name store-write KVS reader:1 done",
                "0 app.label default hit",
            ],
            app.Trace.Select(step =>
                string.Join(' ', new[] { $"{step.Depth}", step.Key, step.Action, step.Client, step.Target, step.Outcome }.OfType<string>())
            )
        );
        Assert.Equal([1], app.Trace[5].Parameters);
        Assert.Equal(5, app.Trace[5].Location.Line);
    }

    [Theory]
    [InlineData("integer", "'5'", "The value is a string, but the key's type is `integer`.")]
    [InlineData("integer", "1.5", "The value is a float, but the key's type is `integer`.")]
    [InlineData("datetime", "soon", "The value is a string, but the key's type is `datetime`.")]
    [InlineData("datetime", "2030-01-31T10:00:00Z", "")]
    [InlineData("float", "5", "")]
    public void A_value_of_another_type_is_a_warning(string type, string value, string warning)
    {
        using var app = new Service($"x:\n  _state: {{type: {type}, default: {value}}}");
        Assert.Contains(value, app.Get("app.x"));
        Assert.Equal(warning, app.Warnings);
    }

    [Fact]
    public void A_loaded_branch_warns_of_each_field_that_declares_another_type()
    {
        using var app = new Service(
            "x:\n  _state: {type: map}\n  _load: {client: File, key: x.json}\n  a: {_state: {type: boolean}}\n  b: {_state: {type: list}}\n  c:",
            ("x.json", """{"a":1,"b":null,"c":2}""")
        );
        Assert.Equal("{'a':1,'b':null,'c':2}", app.Get("app.x"));
        Assert.Equal("The value is an integer, but the key's type is `boolean`.", app.Warnings);
    }

    [Fact]
    public void A_second_row_is_a_warning()
    {
        using var app = new Service(
            "x:\n  _load: {client: Db, connection: main, table: t, map: {a: a}}",
            ("main.sql", "create table t (a); insert into t values (1), (2);")
        );
        Assert.Equal("{'a':1}", app.Get("app.x"));
        Assert.StartsWith("The query matched several rows", app.Warnings);
    }

    [Fact]
    public void A_second_row_is_expected_with_an_order()
    {
        using var app = new Service(
            "x:\n  _load: {client: Db, connection: main, table: t, where: a > 0 ORDER BY a DESC, pick: a}",
            ("main.sql", "create table t (a); insert into t values (1), (2);")
        );
        Assert.Equal("2", app.Get("app.x"));
        Assert.Empty(app.Warnings);
    }

    [Fact]
    public async Task Typed_reads_convert_and_name_the_key_that_cannot_be_converted()
    {
        using var app = Library.Open();
        Assert.Equal(new Home("Bergen", "NO"), await app.State.GetAsync<Home>("app.reader.home"));
        Assert.Equal(1111, await app.State.GetAsync<int>("app.reader.pin"));
        Assert.Null(await app.State.GetAsync<int?>("app.reader.shelf"));
        var exception = await Assert.ThrowsAsync<JsonException>(() => app.State.GetAsync<int>("app.reader.name").AsTask());
        Assert.Contains("`app.reader.name`", exception.Message);
    }

    [Fact]
    public async Task Gets_that_start_together_share_one_read_and_one_load()
    {
        using var app = Library.Open();
        var state = app.State;
        var labels = await Task.WhenAll(Enumerable.Range(0, 50).Select(_ => Task.Run(() => state.GetAsync<string>("app.label").AsTask())));
        Assert.All(labels, label => Assert.Equal("Hello Ingrid", label));
        Assert.Equal(3, state.TakeTrace().Count(step => step.Client is not null));
    }

    [Fact]
    public void A_manifest_is_read_on_first_use_and_then_shared()
    {
        using var app = new Service("x: 1");
        app.Folder.Write("app.yml", "x: 2");
        Assert.Equal(("2", "ManifestLoadFailed FileNotFound"), (app.Get("app.x"), app.Get("late.x")));
        app.Folder.Write("app.yml", "x: 3");
        app.Folder.Write("late.yml", "x: 4");
        Assert.Equal(("2", "4"), (app.NextRequest().Get("app.x"), app.Get("late.x")));
    }

    [Fact]
    public void A_typed_read_tolerates_other_naming_styles_and_scalar_types()
    {
        var read = Service.Json("{'time_zone':5,'flags':{'a':1,'b':'0','c':'true'},'extra':{'k':[1]}}").As<Preferences>();
        Assert.Equal("5", read.TimeZone);
        Assert.Equal(
            new()
            {
                ["a"] = true,
                ["b"] = false,
                ["c"] = true,
            },
            read.Flags
        );
        Assert.Equal(Service.Json("{'k':[1]}"), read.Extra);
    }

    [Fact]
    public void Equal_values_are_deduplicated_in_a_hash_set()
    {
        string[] documents = ["{'a':1,'b':[null]}", "{ 'a': 1, 'b': [ null ] }", "'a'", "'\\u0061'", "1", "'1'"];
        Assert.Equal(4, documents.Select(Service.Json).ToHashSet().Count);
    }

    [Fact]
    public void Each_operation_and_call_has_a_span()
    {
        var spans = new List<string>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == State.ActivitySourceName,
            Sample = (ref options) =>
                options.Name.EndsWith("app.spanned", StringComparison.Ordinal) ? ActivitySamplingResult.AllData : default,
            ActivityStopped = span => spans.Add($"{span.DisplayName} {span.GetTagItem("context_engine.client")} {span.Status}"),
        };
        ActivitySource.AddActivityListener(listener);
        using var app = new Service("spanned:\n  _load: {client: KVS, key: none}");
        app.Get("app.spanned");
        Assert.Equal(["load app.spanned KVS Unset", "get app.spanned  Error"], spans);
    }

    private sealed record Home(string Town, string Country);

    private sealed record Preferences(string TimeZone, Dictionary<string, bool> Flags, Value Extra);
}
