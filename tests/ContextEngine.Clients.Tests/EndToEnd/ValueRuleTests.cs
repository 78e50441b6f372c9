using static ContextEngine.Clients.Tests.EndToEnd.Application;

namespace ContextEngine.Clients.Tests.EndToEnd;

public class ValueRuleTests
{
    private const string Record = """
        user:
          _state: { convert: true }
          _store: { client: KVS, key: user }
          _load: { client: File, key: user.json, map: { age: age, name: name } }
          age: { _state: { type: integer, max: 150 } }
          name: { _state: { required: true } }
          theme: { _state: { enum: [light, dark] } }
        """;

    [Theory]
    [InlineData("type: integer, convert: true", "\"20\"", "20")]
    [InlineData("type: integer, convert: true", "\"-2.50e1\"", "-25")]
    [InlineData("type: integer, convert: true", "\"123456789012345678901234567890\"", "123456789012345678901234567890")]
    [InlineData("type: integer, convert: true", "null", "null")]
    [InlineData("type: integer, convert: true", "20.5", "`convert`")]
    [InlineData("type: integer, convert: true", "\"007\"", "`convert`")]
    [InlineData("type: integer, convert: true", "\"\"", "`convert`")]
    [InlineData("type: integer, convert: true", "\"1e99999999\"", "`convert`")]
    [InlineData("type: integer", "\"20\"", "\"20\"")]
    [InlineData("type: float, convert: true", "\"0.10\"", "0.10")]
    [InlineData("type: boolean, convert: true", "\"FALSE\"", "false")]
    [InlineData("type: boolean, convert: true", "1", "true")]
    [InlineData("type: boolean, convert: true", "2", "`convert`")]
    [InlineData("type: string, convert: true", "7", "\"7\"")]
    [InlineData("type: datetime, convert: true", "\"soon\"", "`convert`")]
    [InlineData("type: list, convert: true", "\"[1]\"", "[1]")]
    [InlineData("type: list, convert: true", "\"{}\"", "`convert`")]
    [InlineData("type: map, convert: true", "\"{\"", "`convert`")]
    [InlineData("required: true", "null", "`required`")]
    [InlineData("enum: [1, a]", "1.0", "1.0")]
    [InlineData("enum: [1, a]", "\"A\"", "`enum`")]
    [InlineData("enum: [a, b]", "[\"a\",\"c\"]", "Element 2")]
    [InlineData("min: -1.5, max: 10", "-1.5", "-1.5")]
    [InlineData("min: -1.5, max: 10", "-1.51", "`min`")]
    [InlineData("min: 1, max: 10", "\"11\"", "`max`")]
    [InlineData("max: 9007199254740992", "9007199254740993", "`max`")]
    [InlineData("max: 10", "\"abc\"", "`type: string`")]
    [InlineData("type: string, max: 2", "\"99\"", "\"99\"")]
    [InlineData("type: string, max: 2", "\"abc\"", "at most 2 characters")]
    [InlineData("min: 1", "[]", "at least 1 element")]
    [InlineData(@"pattern: '^[\w-]+\d$'", "\"a-1\"", "\"a-1\"")]
    [InlineData(@"pattern: '^\d+$'", "\"1\\n\"", "`pattern`")]
    [InlineData(@"pattern: '^\d+$'", "\"\u0661\"", "`pattern`")]
    [InlineData("pattern: '^(a+)+$'", "\"aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!\"", "`pattern`")]
    public async Task Get_and_set_convert_and_check_alike(string state, string json, string expected)
    {
        using var app = new Application($"a:\n  _state: {{ {state} }}\n  _store: {{ client: KVS, key: a }}");
        var value = Value.Parse(json);
        if (expected.Contains('`') || expected.Contains(' '))
        {
            var error = await Assert.ThrowsAsync<StateException>(async () => await app.Request().SetAsync("app.a", value));
            Assert.Equal((StateErrorKind.InvalidValue, "app.a"), (error.Kind, error.Key));
            Assert.Contains(expected, error.Reason);
            Assert.Null(await app.Clients.Kvs.GetAsync("a"));
            await app.Clients.Kvs.SetAsync("a", value, null);
            Assert.Equal(error.Reason, (await Error(app.Request(), "app.a")).Reason);
            return;
        }
        await app.Request().SetAsync("app.a", value);
        Assert.Equal(expected, $"{await app.Clients.Kvs.GetAsync("a")}");
        await app.Clients.Kvs.SetAsync("a", value, null);
        Assert.Equal(expected, $"{await app.Request().GetAsync("app.a")}");
    }

    [Theory]
    [InlineData("""{"age":"200","name":"Ada"}""", "app.user.age", "app.user.name")]
    [InlineData("""{"age":"20"}""", "app.user.name", "app.user.age")]
    public async Task An_invalid_field_fails_only_its_own_get_and_is_not_written_through(string json, string invalid, string valid)
    {
        using var app = new Application(Record);
        app.Folder.Write("data/user.json", json);
        Assert.NotNull(await app.Request().GetAsync(valid));
        Assert.Equal(invalid, (await Error(app.Request(), invalid)).Key);
        Assert.Equal(["app.user", invalid], (await Error(app.Request(), "app.user")).Chain);
        Assert.Null(await app.Clients.Kvs.GetAsync("user"));
    }

    [Fact]
    public async Task A_valid_row_is_stored_converted_and_a_set_of_the_branch_checks_its_fields()
    {
        using var app = new Application(Record);
        app.Folder.Write("data/user.json", """{"age":"20","name":"Ada"}""");
        await app.Request().GetAsync("app.user.name");
        await Assert.ThrowsAsync<StateException>(async () => await app.Request().SetAsync("app.user", Value.Parse("""{"theme":"pink"}""")));
        Assert.Equal("""{"age":20,"name":"Ada"}""", $"{await app.Clients.Kvs.GetAsync("user")}");
        Assert.True(await app.Request().SetAsync("app.user", Value.Parse("""{"theme":"dark"}""")));
    }

    [Fact]
    public async Task A_branch_may_be_json_text()
    {
        using var app = new Application(
            """
            config:
              _state: { type: map, convert: true }
              _load: { client: File, key: "${input}", pick: text }
              port: { _state: { type: integer } }
              host: localhost
            """
        );
        app.Folder.Write("data/good", """{"text":"{\"port\":\"80\"}"}""");
        app.Folder.Write("data/bad", $$"""{"text":"{\"password\":\"{{TestServer.PasswordCore}}\""}""");
        Assert.Equal("80", $"{await app.Request("good").GetAsync("app.config.port")}");
        Assert.Equal("""{"port":80,"host":"localhost"}""", $"{await app.Request("good").GetAsync("app.config")}");
        var error = await Assert.ThrowsAsync<StateException>(async () => await app.Request("bad").GetAsync("app.config.host"));
        Assert.Equal((StateErrorKind.InvalidValue, false), (error.Kind, error.Message.Contains(TestServer.PasswordCore)));
    }

    [Fact]
    public async Task Inputs_are_checked_and_secrets_are_masked()
    {
        using var app = new Application(
            $$"""
            token:
              _state: { enum: [{{TestServer.PasswordCore}}1], default: {{TestServer.PasswordCore}}2 }
            pin:
              _state: { required: true }
              _load: { client: File, key: none.json }
            id: { _state: { type: integer, convert: true, min: 1 } }
            """
        );
        Assert.Equal(StateErrorKind.InvalidValue, (await Error(app.Request(), "app.token")).Kind);
        Assert.Contains("is missing", (await Error(app.Request(), "app.pin")).Reason);
        Assert.Equal("5", $"{await WithId("5").GetAsync("app.id")}");
        Assert.Contains("`min`", (await Error(WithId("0"), "app.id")).Reason);

        State WithId(Value id) =>
            new(new(new FileClient(app.Folder.Path)), app.Clients, new() { Inputs = new Dictionary<string, Value> { ["app.id"] = id } });
    }

    [Fact]
    public async Task Many_maps_each_element_and_pick_replaces_an_inherited_map()
    {
        using var app = new Application(
            """
            first:
              _load: { client: File, key: "${app.input}", map: { id: id } }
              id:
              names: { _load: { many: true, pick: user.name } }
              rows: { _load: { many: true } }
            """
        );
        app.Folder.Write("data/list", """[{"id":1,"user":{"name":"a"}},{"id":2}]""");
        app.Folder.Write("data/object", "{}");
        Assert.Equal("""["a",null]""", $"{await app.Request("list").GetAsync("app.first.names")}");
        Assert.Equal("""[{"id":1},{"id":2}]""", $"{await app.Request("list").GetAsync("app.first.rows")}");
        Assert.Equal(StateErrorCause.ParseError, (await Error(app.Request("object"), "app.first.rows")).Cause);
    }

    [Theory]
    [InlineData(KvsEncoding.Json)]
    [InlineData(KvsEncoding.Binary)]
    public void An_empty_list_survives_each_encoding(KvsEncoding encoding) =>
        Assert.Equal("[]", $"{KvsCodec.Decode(KvsCodec.Encode(Value.List([]), encoding))}");

    [Fact]
    public async Task A_client_without_lists_never_gives_a_cut_one()
    {
        using var app = new Application(
            """
            one: { _load: { client: Db, connection: main, table: t, where: "id IN (${ids})", pick: id } }
            all: { _load: { client: Db, connection: main, table: t, many: true, pick: id } }
            ids: [1, 2]
            """
        );
        var clients = new StateClients { Db = new TwoRowClient() };
        Assert.Equal("SqlText SqlValue SqlText SqlValue SqlText", (await app.Request(clients: clients).GetAsync("app.one")).Text);
        var error = await Error(app.Request(clients: clients), "app.all");
        Assert.Equal((StateErrorCause.ClientNotConfigured, true), (error.Cause, error.Help.Contains(nameof(IDbListClient))));
    }

    private sealed class TwoRowClient : IDbClient
    {
        public ValueTask<IReadOnlyList<Value>> GetAsync(DbRows rows, IReadOnlyList<string> columns, CancellationToken cancellationToken) =>
            new([Value.From(new { id = string.Join(' ', rows.Where.Select(part => part.GetType().Name)) })]);

        public ValueTask SetAsync(DbRows rows, Value values, CancellationToken cancellationToken) => throw new NotSupportedException();

        public ValueTask<bool> DeleteAsync(DbRows rows, CancellationToken cancellationToken) => throw new NotSupportedException();
    }
}
