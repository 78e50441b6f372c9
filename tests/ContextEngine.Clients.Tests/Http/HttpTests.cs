using System.IO.Compression;
using System.Text;

namespace ContextEngine.Clients.Tests.Http;

public sealed class HttpTests : IDisposable
{
    private static readonly Dictionary<string, string> Headers = new() { ["X-Api-Key"] = TestServer.PasswordCore };

    private readonly JsonHttpClient _client = new(handler => handler.UseProxy = false);

    public void Dispose() => _client.Dispose();

    [Fact]
    public async Task Json_is_written_read_and_deleted()
    {
        using var server = WebServer.Storing();
        var url = server.Url + "/users/a%2Fb%3F?q=%26";
        Assert.Null(await Get(url));
        await _client.SetAsync(url, new Dictionary<string, string> { ["X-Name"] = "愛子" }, Parse("""{"n":1.10,"s":"é"}"""));
        Assert.Equal("""{"n":1.10,"s":"é"}""", (await Get(url)).ToString());
        Assert.True(await _client.DeleteAsync(url, Headers));
        Assert.False(await _client.DeleteAsync(url, Headers));

        var put = server.Requests.Single(request => request.Method == "PUT");
        Assert.Equal(
            ("/users/a%2Fb%3F?q=%26", "application/json", "愛子"),
            (put.Target, put.Headers["Content-Type"], put.Headers["X-Name"])
        );
    }

    [Theory]
    [InlineData(401, "401 Unauthorized", "credentials")]
    [InlineData(429, "429 Too Many Requests", "Wait")]
    [InlineData(503, "503 Service Unavailable", "server's")]
    [InlineData(302, "302 Found", "`url`")]
    public async Task Another_status_is_an_error_that_repeats_neither_the_url_nor_the_body(int status, string words, string help)
    {
        using var server = new WebServer(_ => new(status, TestServer.PasswordCore));
        await Fails(() => Get($"{server.Url}/{TestServer.PasswordCore}"), words, help);
    }

    [Fact]
    public async Task A_put_that_finds_nothing_fails()
    {
        using var server = new WebServer(_ => new(404));
        await Fails(async () => await _client.SetAsync(server.Url, Headers, 1), "PUT with 404");
    }

    [Theory]
    [InlineData("<html>tangerine-walrus", "Content-Type: text/html", "not JSON", "web page")]
    [InlineData("", "Content-Type: application/json", "not JSON", "URL")]
    [InlineData("this is not gzip", "Content-Encoding: gzip", "cannot be decompressed", "Content-Encoding")]
    [InlineData("this is not brotli", "Content-Encoding: br", "cannot be decompressed", "Content-Encoding")]
    public async Task A_response_that_is_not_json_is_bad_data(string body, string header, string words, string help)
    {
        using var server = new WebServer(_ => new(200, body, header));
        await Fails(() => Get(server.Url), words, help, ClientFailure.BadData);
    }

    [Theory]
    [InlineData("Content-Type: application/json; charset=utf-8", "EFBBBF22E69DB122")]
    [InlineData("Content-Type: application/json; charset=Shift_JIS", "22938C22")]
    public async Task A_byte_order_mark_and_a_declared_charset_are_respected(string header, string hex)
    {
        using var server = new WebServer(_ =>
            new(200, "", header) { Write = async (body, stop) => await body.WriteAsync(Convert.FromHexString(hex), stop) }
        );
        Assert.Equal("東", (await Get(server.Url)).Text);
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("deflate")]
    [InlineData("br")]
    public async Task A_compressed_response_is_read_unless_it_expands_past_the_limit(string encoding)
    {
        using var server = new WebServer(request =>
            new(200, "", $"Content-Encoding: {encoding}")
            {
                Write = async (body, stop) =>
                {
                    const CompressionLevel Level = CompressionLevel.Fastest;
                    await using Stream packed = encoding switch
                    {
                        "br" => new BrotliStream(body, Level),
                        "gzip" => new GZipStream(body, Level),
                        _ => new ZLibStream(body, Level),
                    };
                    await packed.WriteAsync(Encoding.UTF8.GetBytes("[1]".PadRight(request.Target == "/large" ? 17 << 20 : 0)), stop);
                },
            }
        );
        Assert.Equal(Parse("[1]"), await Get(server.Url));
        await Fails(() => Get(server.Url + "/large"), "over 16 MiB", failure: ClientFailure.TooLarge);
    }

    [Fact]
    public async Task An_endless_response_ends_at_the_limit()
    {
        using var server = new WebServer(_ =>
            new(200, "[")
            {
                Write = async (body, stop) =>
                {
                    for (var chunk = new byte[65_536]; ; )
                        await body.WriteAsync(chunk, stop);
                },
            }
        );
        await Fails(() => Get(server.Url), "over 16 MiB", failure: ClientFailure.TooLarge);
        await _client.SetAsync(server.Url, Headers, 1);
    }

    [Fact]
    public async Task A_response_that_stalls_can_be_cancelled()
    {
        var stalled = new TaskCompletionSource();
        using var server = new WebServer(_ =>
            new(200, "[") { Write = (_, stop) => stalled.TrySetResult() ? Task.Delay(Timeout.Infinite, stop) : null }
        );
        await CanBeCancelled(token => _client.GetAsync(server.Url, Headers, token).AsTask(), stalled.Task);
    }

    [Fact]
    public async Task An_outage_is_an_error_and_the_next_call_works()
    {
        var port = TestServer.FreePort();
        var url = $"http://me:{TestServer.PasswordCore}@{TestServer.Host}:{port}/";
        await Fails(() => Get(url), $"http://127.0.0.1:{port} refused the connection", "Start the server");

        using var server = new WebServer(
            request => new(200, "12", request.Target == "/cut" ? "Content-Length: 5" : "Content-Length: 2"),
            port
        );
        await Fails(() => Get(url + "cut"), "was lost");
        Assert.Equal(Parse("12"), await Get(url));
        Assert.Equal("Basic bWU6dGFuZ2VyaW5lLXdhbHJ1cw==", server.Requests.Last().Headers["Authorization"]);
    }

    [Fact]
    public async Task A_server_without_TLS_is_not_reported_as_a_bad_certificate()
    {
        using var listener = new System.Net.Sockets.TcpListener(System.Net.IPAddress.Loopback, 0);
        listener.Start();
        var failing = Fails(() => Get($"https://{listener.LocalEndpoint}/"), "did not answer in TLS", "the port");
        using var socket = await listener.AcceptSocketAsync();
        await socket.SendAsync("HTTP/1.1 400 Bad Request\r\n\r\n"u8.ToArray());
        await failing;
    }

    [Fact]
    public async Task An_untrusted_certificate_is_refused() =>
        await Fails(() => Get($"https://{TestServer.Host}:{RedisServer.Shared.TlsPort}/"), "TLS with the server at", "certificate");

    [Fact]
    public async Task Headers_follow_a_redirect_only_within_the_origin()
    {
        WebServer home = null;
        using var away = new WebServer(_ => new(307, "", $"Location: {home.Url}/back"));
        using (
            home = new(request =>
                request.Target switch
                {
                    "/" => new(301, "", "Location: moved", "Set-Cookie: session=1"),
                    "/moved" => new(308, "", $"Location: {away.Url}/"),
                    _ => new(200, "1"),
                }
            )
        )
        {
            Assert.Equal(Parse("1"), await Get(home.Url));
            await _client.SetAsync(home.Url, Headers, "kept");
        }
        Assert.Equal([true, true, false, true, true, false], home.Requests.Select(request => request.Headers.ContainsKey("X-Api-Key")));
        Assert.All(away.Requests, request => Assert.DoesNotContain("X-Api-Key", request.Headers));
        Assert.All(home.Requests, request => Assert.DoesNotContain("Cookie", request.Headers));
        Assert.Equal(("PUT", "\"kept\""), (home.Requests.Last().Method, home.Requests.Last().Body));
    }

    [Theory]
    [InlineData("/", "more than 10 times")]
    [InlineData("file:///absent", "not an HTTP URL")]
    public async Task A_bad_redirect_is_an_error(string location, string words)
    {
        using var server = new WebServer(_ => new(302, "", $"Location: {location}"));
        await Fails(() => Get(server.Url), words);
    }

    [Theory]
    [InlineData("{server}", "X-User", "a\r\nX-Admin: 1", "line break")]
    [InlineData("{server}", "X-User", "a\nb", "line break")]
    [InlineData("{server}", "X-Admin: 1\r\nX", "a", "header name")]
    [InlineData("/users/tangerine-walrus", "X", "a", "not a valid http")]
    [InlineData("file:///absent", "X", "a", "not a valid http")]
    public async Task A_bad_request_is_never_sent(string url, string name, string text, string words)
    {
        using var server = WebServer.Storing();
        var headers = new Dictionary<string, string> { [name] = text };
        foreach (var client in new[] { _client, DryRun.Over(new() { Http = _client }).Http })
            await Fails(async () => await client.SetAsync(url.Replace("{server}", server.Url), headers, 1), words);
        Assert.Empty(server.Requests);
    }

    private Task<Value> Get(string url) => _client.GetAsync(url, Headers).AsTask();
}
