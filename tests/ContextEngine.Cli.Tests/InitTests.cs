using System.Text.Json;
using System.Text.Json.Nodes;

namespace ContextEngine.Cli.Tests;

public sealed class InitTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public InitTests()
    {
        _folder.Write(
            "m/shop.yml",
            """
            id: {_state: {type: integer}}
            tenant: {_store: {client: InMemory, key: tenant}}
            header: {_load: {client: InMemory, key: header.user}}
            path: {_load: {client: Env, map: {value: PATH}}, value: null}
            user:
              _store: {client: KVS, key: "user:${id}", ttl: 60}
              _load: {client: Db, connection: main, table: users, map: {name: name}}
              name:
            """
        );
        _folder.Write("app.yml", "row:\n  _get: {store: Accounts, connection: other, table: t, map: {a: a}}\n  a:\n");
        _folder.Write("docker-compose.yml", "services: {web: {image: \"${IMAGE}\"}}\n");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_generated_configuration_names_no_server()
    {
        Run("init");
        Assert.Contains("The connection has no `host`.", Run("eval", "shop.user.name", "-m", "m").Error);
    }

    [Fact]
    public void Init_writes_a_valid_configuration_with_what_the_manifests_need()
    {
        Assert.Equal(0, Run("init").Status);
        var text = File.ReadAllText(_folder.PathOf("context-engine.json"));
        Assert.Empty(Schemas.Violations("configuration", text));
        var json = JsonNode.Parse(text, documentOptions: new() { CommentHandling = JsonCommentHandling.Skip });
        var profile = json["profiles"]["local"];
        Assert.Equal("""["app.yml","m"]""", json["manifests"].ToJsonString());
        Assert.Equal("""{"Accounts":"Db"}""", json["stores"].ToJsonString());
        Assert.Equal("""{"shop.id":0,"shop.tenant":""}""", profile["inputs"].ToJsonString());
        Assert.Equal("""{"header.user":""}""", profile["memory"].ToJsonString());
        Assert.Equal("""{"PATH":null}""", profile["env"].ToJsonString());
        Assert.Equal(["main", "other"], profile["connections"].AsObject().Select(connection => connection.Key));
        Assert.Equal(
            "ambiguous-store-key missing-dollar shared-store-key store-key-collision store-key-overlap",
            string.Join(' ', json["rules"].AsObject().Where(rule => (string)rule.Value == "error").Select(rule => rule.Key).Order())
        );
        Assert.Equal("memory:", (string)profile["kvs"]["url"]);

        Assert.Equal(new(0, "Checked 2 files in 2 sets: no problems.\n", ""), Run("check"));
        Assert.Equal(Environment.GetEnvironmentVariable("PATH"), (string)Run("eval", "shop.path.value", "-m", "m").Json);
    }

    [Theory]
    [InlineData("context-engine.json", "not even JSON", "init")]
    [InlineData("m/context-engine.json", "{}", "init -m m")]
    public void Init_never_overwrites(string name, string text, string command)
    {
        _folder.Write(name, text);
        var outcome = Run(command.Split(' '));
        Assert.Equal((2, text), (outcome.Status, File.ReadAllText(_folder.PathOf(name))));
        Assert.Contains("already exists", outcome.Error);
    }

    [Fact]
    public void Init_prints_without_writing_and_warns_when_it_overrides_a_configuration()
    {
        _folder.Write("context-engine.json", "{}");
        var printed = Run("init", "-m", "m", "--print").Out;
        Assert.False(File.Exists(_folder.PathOf("m/context-engine.json")));
        Assert.Contains("overrides that file", Run("init", "-m", "m").Error);
        Assert.Equal(printed, File.ReadAllText(_folder.PathOf("m/context-engine.json")));
    }

    private Outcome Run(params string[] args) => CommandLine.Run(_folder.Path, args);
}
