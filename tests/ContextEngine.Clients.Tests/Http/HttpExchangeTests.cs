using System.Net;
using ContextEngine.Clients.Tests.EndToEnd;

namespace ContextEngine.Clients.Tests.Http;

/// <summary>Calls that take several requests: redirects, retries and conditional writes.</summary>
public sealed class HttpExchangeTests : IDisposable
{
    private static readonly Dictionary<string, string> NoHeaders = [];

    private readonly JsonHttpClient _client = new(handler => handler.UseProxy = false);

    public void Dispose() => _client.Dispose();

    [Theory]
    [InlineData(302, 200, "application/json")]
    [InlineData(303, 200, "text/html")]
    [InlineData(303, 401, "application/json")]
    [InlineData(307, 200, "text/html; charset=utf-8")]
    public async Task A_write_that_is_sent_to_a_sign_in_page_fails(int redirect, int status, string type)
    {
        using var server = new WebServer(request =>
            request.Target == "/" ? new(redirect, "", "Location: /login") : new(status, "{}", $"Content-Type: {type}")
        );
        await Fails(async () => await _client.SetAsync(server.Url, NoHeaders, 1), "redirected PUT", "credentials");
        await Fails(async () => await _client.DeleteAsync(server.Url, NoHeaders), "redirected DELETE", "credentials");
    }

    [Theory]
    [InlineData(200)]
    [InlineData(404)]
    public async Task See_other_confirms_a_write(int status)
    {
        using var server = new WebServer(request => request.Target == "/" ? new(303, "", "Location: /result") : new(status, "{}"));
        Assert.True(await _client.DeleteAsync(server.Url, NoHeaders));
        Assert.Equal(["DELETE", "GET"], server.Requests.Select(request => request.Method));
    }

    [Fact]
    public async Task Basic_credentials_follow_an_absolute_redirect_only_within_the_origin()
    {
        using var away = new WebServer(_ => new(200, "1"));
        using var home = new WebServer(request =>
            new(302, "", request.Target == "/" ? $"Location: http://{request.Headers["Host"]}/moved" : $"Location: {away.Url}/")
        );
        await _client.GetAsync(home.Url.Replace("//", "//me:p%40ss@"), NoHeaders);
        Assert.Equal(["Basic bWU6cEBzcw==", "Basic bWU6cEBzcw=="], home.Requests.Select(request => request.Headers["Authorization"]));
        Assert.DoesNotContain("Authorization", away.Requests.Single().Headers);
    }

    [Theory]
    [InlineData("22C3A922")]
    [InlineData("22E922")]
    public async Task A_body_that_is_labelled_Latin_1_may_be_UTF_8(string hex)
    {
        using var server = new WebServer(_ =>
            new(200, "", "Content-Type: application/json; charset=ISO-8859-1")
            {
                Write = async (body, stop) => await body.WriteAsync(Convert.FromHexString(hex), stop),
            }
        );
        Assert.Equal("é", (await _client.GetAsync(server.Url, NoHeaders)).Text);
    }

    [Fact]
    public async Task A_get_is_retried_a_few_times_and_a_write_is_not()
    {
        var count = 0;
        using var recovering = new WebServer(_ =>
            ++count switch
            {
                1 => new(503),
                2 => new(429, "", "Date: Wed, 01 Jan 2070 00:00:00 GMT", "Retry-After: Wed, 01 Jan 2070 00:00:00 GMT"),
                _ => new(200, "1"),
            }
        );
        Assert.Equal(Parse("1"), await _client.GetAsync(recovering.Url, NoHeaders));

        using var busy = new WebServer(_ => new(503, "", "Retry-After: 0"));
        await Fails(async () => await _client.GetAsync(busy.Url, NoHeaders), "503");
        await Fails(async () => await _client.SetAsync(busy.Url, NoHeaders, 1), "503");
        Assert.Equal(["GET", "GET", "GET", "GET", "PUT"], busy.Requests.Select(request => request.Method));
    }

    [Fact]
    public async Task Retry_After_is_awaited_only_if_it_fits_in_the_timeout()
    {
        using var server = new WebServer(_ => new(429, "", "Retry-After: 600"));
        using var app = new Application($"v:\n  _load: {{client: HTTP, url: '{server.Url}'}}");
        Assert.Contains("Wait 600 s", (await Application.Error(app.Request(), "app.v")).Help);

        await CanBeCancelled(
            token => app.Request(timeout: TimeSpan.FromHours(1)).GetAsync("app.v", token).AsTask(),
            Task.Run(() => Wait.Until(() => server.Requests.Count == 2, () => "No request.")).ContinueWith(_ => Task.Delay(300)).Unwrap()
        );
        Assert.Equal(2, server.Requests.Count);
    }

    [Fact]
    public async Task A_field_is_set_again_if_the_resource_changed_after_it_was_read()
    {
        var (body, version) = ("""{"a":1}""", 1);
        using var server = new WebServer(request =>
        {
            if (request.Method == "GET")
                return new(200, body, $"ETag: \"{version}\"");
            if (version == 1)
                (body, version) = ("""{"a":2}""", 2); // Another writer comes first.
            return request.Headers["If-Match"] == $"\"{version}\"" ? new(200, body = request.Body) : new(412);
        });
        await SetField(server);
        Assert.Equal("""{"a":2,"b":3}""", body);
    }

    [Fact]
    public async Task An_ETag_that_never_matches_is_an_error_unless_it_is_weak()
    {
        using WebServer weak = Rejecting("W/\"1\""),
            strong = Rejecting("\"1\"");
        await SetField(weak);
        Assert.Equal(
            [true, false],
            weak.Requests.Where(request => request.Method == "PUT").Select(put => put.Headers.ContainsKey("If-Match"))
        );
        Assert.Contains("412", (await Assert.ThrowsAsync<StateException>(() => SetField(strong))).Reason);

        static WebServer Rejecting(string etag) =>
            new(request => request.Headers.ContainsKey("If-Match") ? new(412) : new(200, "{}", $"ETag: {etag}"));
    }

    [Theory]
    [InlineData("*", "\"direct\"")]
    [InlineData("other.example", "\"proxy\"")]
    public async Task NO_PROXY_may_be_a_star(string list, string expected)
    {
        using WebServer direct = new(_ => new(200, "\"direct\"")),
            proxy = new(_ => new(200, "\"proxy\""));
        using var folder = new TempFolder();
        folder.Write("app.yml", $"v:\n  _load: {{client: HTTP, url: '{direct.Url}'}}");
        using var probe = new ChildProcess(
            "ContextEngine.Clients.Probe",
            [folder.Path, "memory:"],
            new()
            {
                ["http_proxy"] = proxy.Url,
                ["no_proxy"] = null,
                ["NO_PROXY"] = list,
            }
        );
        Assert.Equal(expected, await probe.AskAsync("get app.v"));
    }

    [Theory]
    [InlineData("example.com", "api.example.com", true)]
    [InlineData("a, *.example.com", "api.EXAMPLE.com", true)]
    [InlineData("example.com", "badexample.com", false)]
    [InlineData("192.0.2.0/24", "192.0.2.7", true)]
    [InlineData("192.0.2.0/24,2.7", "192.0.3.7", false)]
    public void NO_PROXY_matches_subdomains_and_ranges(string list, string host, bool isBypassed) =>
        Assert.Equal(isBypassed, new NoProxyList(new WebProxy("http://proxy.example"), list).IsBypassed(new($"http://{host}/")));

    private static async Task SetField(WebServer server)
    {
        using var app = new Application($"record:\n  _store: {{client: HTTP, url: '{server.Url}'}}\n  a:\n  b:");
        await app.Request().SetAsync("app.record.b", 3);
    }
}
