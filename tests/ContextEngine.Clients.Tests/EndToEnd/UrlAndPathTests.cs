using static ContextEngine.Clients.Tests.EndToEnd.Application;

namespace ContextEngine.Clients.Tests.EndToEnd;

/// <summary>A placeholder's value cannot change the structure of a URL, header or path.</summary>
public sealed class UrlAndPathTests : IDisposable
{
    private readonly WebServer _server = WebServer.Storing();
    private readonly Application _app;

    public UrlAndPathTests() =>
        _app = new(
            $$"""
            page:
              _store: {client: HTTP, url: "{{_server.Url}}/users/${app.input}/page?q=${app.input}"}
              title:
              body:
            signed:
              _load: {client: HTTP, url: "{{_server.Url}}/signed", headers: {Authorization: "Bearer ${app.input}"} }
            file:
              _store: {client: File, key: "users/${app.input}/note.json"}
            """
        );

    public void Dispose()
    {
        _app.Dispose();
        _server.Dispose();
    }

    [Theory]
    [InlineData("a/../../admin", "a%2F..%2F..%2Fadmin")]
    [InlineData("a?b=1&c#d", "a%3Fb%3D1%26c%23d")]
    [InlineData("%2e%2e", "%252e%252e")]
    [InlineData("a\\..\r\n語", "a%5C..%0D%0A%E8%AA%9E")]
    public async Task A_value_is_one_segment_of_the_url(string input, string encoded)
    {
        var state = _app.Request(input);
        await state.SetAsync("app.page.title", "Hello");
        await state.SetAsync("app.page.body", "World");
        Assert.Equal(Parse("""{"title":"Hello","body":"World"}"""), await _app.Request(input).GetAsync("app.page"));
        Assert.True(await state.DeleteAsync("app.page"));
        Assert.All(_server.Requests, request => Assert.Equal($"/users/{encoded}/page?q={encoded}", request.Target));
    }

    [Theory]
    [InlineData("app.page", "..")]
    [InlineData("app.page", ".")]
    [InlineData("app.signed", "tangerine-walrus\r\nX-Admin: 1")]
    [InlineData("app.file", "..")]
    [InlineData("app.file", "../../outside")]
    public async Task A_value_that_would_change_the_url_or_path_is_rejected(string key, string input)
    {
        _app.Folder.Write("outside/note.json", "1");
        _app.Folder.Write("data/note.json", "1");
        var error = await Assert.ThrowsAsync<StateException>(async () => await _app.Request(input).GetAsync(key));
        Assert.Equal(StateErrorCause.ClientError, error.Cause);
        Assert.DoesNotContain(TestServer.PasswordCore, error.Message);
        Assert.Empty(_server.Requests);
    }

    [Fact]
    public async Task An_endless_response_is_over_the_limit()
    {
        using var endless = new WebServer(_ =>
            new(200, "[")
            {
                Write = async (body, stop) =>
                {
                    for (var chunk = new byte[65_536]; ; )
                        await body.WriteAsync(chunk, stop);
                },
            }
        );
        using var app = new Application(
            $"feed:\n  _load: {{client: HTTP, url: '{endless.Url.Replace("//", $"//me:{TestServer.PasswordCore}@")}'}}"
        );
        Assert.Equal(StateErrorKind.LimitExceeded, (await Error(app.Request(), "app.feed")).Kind);
    }
}
