using System.Text.Json;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Runtime.Tests;

public class MaskingTests
{
    private const string Manifest = """
        db:
          _load: {client: Env, map: {user: TEST_USER, pw: TEST_PASSWORD}}
          user:
          pw:
        pin:
          _state: {secret: true, default: 42}
        copy: ${pin}
        text: "pin=${pin}, user=${app.db.user}"
        list: ["${app.db.pw}", {accessToken: t, tokenizer: t}]
        url: redis://me:p%40ss@host/0?api_key=k&db=1
        token:
          value: abc
          kind:
            _state: {secret: false, default: bearer}
        vault:
          _state: {secret: true, default: {a: 1}}
        authorization: Bearer abc
        sent: [{Authorization: Basic abc, Cookie: [a=b], Accept: text}, {cookie: {days: 3}}]
        ado: "Host=h;Password='a;b';User Id=u;PWD=c"
        """;

    [Theory]
    [InlineData("app.db", "{'user':'postgres','pw':'********'}")]
    [InlineData("app.copy", "'********'")]
    [InlineData("app.text", "'pin=********, user=postgres'")]
    [InlineData("app.list", "['********',{'accessToken':'********','tokenizer':'t'}]")]
    [InlineData("app.url", "'redis://me:********@host/0?api_key=********&db=1'")]
    [InlineData("app.token", "{'value':'********','kind':'bearer'}")]
    [InlineData("app.vault", "'********'")]
    [InlineData("app.authorization", "'********'")]
    [InlineData("app.sent", "[{'Authorization':'********','Cookie':'********','Accept':'text'},{'cookie':{'days':3}}]")]
    [InlineData("app.ado", "'Host=h;Password=********;User Id=u;PWD=********'")]
    public void A_secret_is_masked_wherever_it_is_copied_or_interpolated(string key, string shown)
    {
        using var app = new Service(Manifest);
        app.SetVariable("TEST_USER", "postgres");
        app.SetVariable("TEST_PASSWORD", "postgres");
        Assert.Equal(shown, app.Masked(key));
        var real = app.Get(key);
        Assert.DoesNotContain("*", real);
        app.Options = new() { RevealSecrets = true };
        Assert.Equal(real, app.NextRequest().Masked(key));
    }

    [Fact]
    public void No_step_or_error_contains_a_secret_even_if_a_server_echoes_it()
    {
        using var web = new WebServer(request =>
            request.Target.StartsWith("/echo", StringComparison.Ordinal)
                ? new(200, JsonSerializer.Serialize(new { sent = request.Headers["Authorization"][7..], path = request.Target }))
                : new(404)
        );
        using var app = new Service(
            $$$"""
            jwt: ey-1234567
            api_key: k3y/with space
            reader:
              _store: {client: KVS, key: "reader:${api_key}"}
              _load:
                client: HTTP
                url: {{{web.Url}}}/echo/${api_key}
                headers: {Authorization: "Bearer ${jwt}"}
            absent:
              _load: {client: HTTP, url: "{{{web.Url}}}/none/${api_key}"}
            row:
              _load: {client: Db, connection: main, table: t, where: "a = '${api_key}'", map: {a: a}}
            """,
            ("main.sql", "create table t (a text);")
        );
        foreach (var key in new[] { "app.reader", "app.absent", "app.row" })
        {
            var everything = app.NextRequest().Masked(key) + JsonSerializer.Serialize(app.Trace) + app.Error;
            Assert.Contains("********", everything);
            Assert.DoesNotContain("k3y", everything);
            Assert.DoesNotContain("1234567", everything);
        }
        Assert.Contains("1234567", app.Stored("reader:k3y/with space"));
    }

    [Theory]
    [InlineData("header.Authorization", "'********'")]
    [InlineData("header.cookie", "'********'")]
    [InlineData("header.Accept", "'sent'")]
    public void A_secret_header_of_the_request_is_masked_under_any_key(string header, string shown)
    {
        using var app = new Service($"x:\n  _load: {{client: InMemory, key: {header}}}");
        app.Memory[header] = "sent";
        Assert.Equal(shown, app.Masked("app.x"));
        Assert.Equal("'sent'", app.Get("app.x"));
    }

    [Fact]
    public void The_other_fields_of_a_record_are_masked_in_the_trace_too()
    {
        using var app = new Service("reader:\n  _store: {client: KVS, key: r}\n  name:\n  phone:\n    _state: {secret: true}");
        app.Store("r", "{'name':'Ingrid','phone':5}");
        app.Get("app.reader.name");
        Assert.Equal(
            Service.Json("{'name':'Ingrid','phone':'********'}"),
            app.Trace.Single(step => step.Action == TraceActions.StoreRead).Value
        );
    }
}
