using System.Net;
using System.Net.Http.Json;

namespace ContextEngine.Clients.Tests.Library;

/// <summary>Runs the sample service as a real process.</summary>
[Collection(nameof(PostgresServer))]
public sealed class SampleTests : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    public void Dispose() => _http.Dispose();

    [Fact]
    public async Task It_serves_each_user_with_nothing_installed()
    {
        using var service = Start([]);
        var url = await UrlOf(service);
        var pages = await Task.WhenAll(Me(url, "acme", 1), Me(url, "globex", 1));
        Assert.Equal(
            Parse(
                """
                {"greeting": "Hello Marta Silva, welcome to Acme Tools", "seats": 250,
                 "user": {"name": "Marta Silva", "email": "marta@acme.example", "teamId": 1, "locale": "pt"}}
                """
            ),
            pages[0]
        );
        Assert.Equal("Jonas Weber", pages[1]["user"]["name"].Text);

        Assert.Equal(404, (await Me(url, "acme", 99))["status"].As<int>());
        Assert.Equal(404, (await Me(url, "' OR 1=1 --", 1))["status"].As<int>());
        Assert.Equal(HttpStatusCode.Unauthorized, (await _http.GetAsync(url + "/me")).StatusCode);
    }

    [Fact]
    public async Task Two_instances_share_their_records_through_redis()
    {
        var postgres = PostgresServer.Shared;
        foreach (var name in new[] { "common", "acme" })
            postgres.CreateDatabase(
                File.ReadAllText(Repository.PathOf($"manifests-examples/multi-tenant/data/{name}.sql")),
                $"sample_{name}_db"
            );
        Dictionary<string, string> settings = new()
        {
            ["ConnectionStrings__Redis"] = RedisServer.Shared.Url + "/5",
            ["DB_DRIVER"] = "postgres",
            ["DB_HOST"] = TestServer.Host,
            ["DB_PORT"] = $"{postgres.Port}",
            ["DB_USERNAME"] = SqlServer.User,
            ["DB_PASSWORD"] = TestServer.Password,
            ["DB_NAME_PREFIX"] = "sample_",
            ["DB_NAME_SUFFIX"] = "_db",
        };
        using ChildProcess first = Start(settings),
            second = Start(settings);
        var (one, other) = (await UrlOf(first), await UrlOf(second));

        using var change = Request(HttpMethod.Put, one + "/me/locale", "acme", 2);
        change.Content = JsonContent.Create("ja");
        Assert.Equal(HttpStatusCode.NoContent, (await _http.SendAsync(change)).StatusCode);

        var user = (await Me(other, "acme", 2))["user"];
        Assert.Equal(("Tom Okafor", "ja"), (user["name"].Text, user["locale"].Text));
    }

    private static ChildProcess Start(Dictionary<string, string> settings) =>
        new(
            "WebService",
            ["--urls=http://127.0.0.1:0", "--Logging:LogLevel:Microsoft.AspNetCore=Warning", "--hostBuilder:reloadConfigOnChange=false"],
            settings
        );

    private static async Task<string> UrlOf(ChildProcess service)
    {
        while (true)
            if ((await service.ReadLineAsync()).Split("listening on: ") is [_, var url])
                return url;
    }

    private static HttpRequestMessage Request(HttpMethod method, string url, string tenant, int user) =>
        new(method, url) { Headers = { { "X-Tenant", tenant }, { "X-User", $"{user}" } } };

    private async Task<Value> Me(string url, string tenant, int user)
    {
        using var request = Request(HttpMethod.Get, url + "/me", tenant, user);
        using var response = await _http.SendAsync(request);
        return Parse(await response.Content.ReadAsStringAsync());
    }
}
