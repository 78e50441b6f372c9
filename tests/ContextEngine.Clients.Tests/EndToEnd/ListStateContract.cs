using static ContextEngine.Clients.Tests.EndToEnd.Application;

namespace ContextEngine.Clients.Tests.EndToEnd;

/// <summary>Evaluates <c>many</c>, <c>pick</c> and lists in <c>where</c> on a real database.</summary>
public abstract class ListStateContract
{
    private const string Script = """
        CREATE TABLE roles (id INTEGER PRIMARY KEY, name VARCHAR(40), parent INTEGER);
        INSERT INTO roles VALUES (1, 'admin', NULL), (2, 'o''k, "x"', 1), (3, 'viewer', 2);
        CREATE TABLE user_roles (user_id INTEGER, role_id INTEGER);
        INSERT INTO user_roles VALUES (7, 1), (7, 2), (7, 3), (8, 3);
        CREATE TABLE digits (d INTEGER);
        INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
        CREATE VIEW numbers AS SELECT a.d + 10 * b.d + 100 * c.d + 1000 * e.d + 10000 * f.d AS n FROM digits a, digits b, digits c, digits e, digits f WHERE f.d < 2;
        """;

    protected abstract string Connect(string script, TempFolder folder);

    protected virtual (string Where, string Input, string Ids)[] OwnCases => [];

    [Fact]
    public async Task Lists_are_loaded_and_bound()
    {
        (string Where, string Input, string Ids)[] cases =
        [
            ("id IN (${input})", "[3,1]", "[1,3]"),
            ("id in ( ${input} )", """["2",null]""", "[2]"),
            ("id IN (${input})", "2", "[2]"),
            ("id NOT IN (${input})", "[1,null]", "[2,3]"),
            ("name IN (${input})", """["o'k, \"x\"","') OR 1=1 --"]""", "[2]"),
            ("id IN (${input})", "[]", "[]"),
            ("name IN (${input}) OR id = 3", "[]", "[3]"),
            ("parent NOT IN (${input})", "[]", "[1,2,3]"),
            ("id > 1 AND name NOT IN (${input}) AND id < 3", "[]", "[2]"),
            ("NOT parent IN (${input})", "[]", "[1,2,3]"),
            ("NOT (id > 0 AND parent IN (${input}))", "[]", "[1,2,3]"),
            ("NOT (parent NOT IN (${input}))", "[]", "[]"),
            ("id NOT IN (SELECT role_id FROM user_roles WHERE user_id IN (${input}))", "[8]", "[1,2]"),
            ("id NOT IN (SELECT role_id FROM user_roles WHERE user_id IN (${input}))", "[]", "[1,2,3]"),
            ("id NOT IN (${input})", $"[{string.Join(',', Enumerable.Range(3, 200))},\"1\"]", "[2]"),
            ("name IN (${input})", $"[{string.Join(',', Enumerable.Range(3, 200))},\"viewer\"]", "[3]"),
            .. OwnCases,
        ];
        using var folder = new TempFolder();
        var load = $"client: Db, connection: '{Connect(Script, folder)}'";
        using var app = new Application(
            $$"""
            ids:
              _load: { {{load}}, table: user_roles, where: "user_id = ${input} ORDER BY role_id", many: true, pick: role_id }
            roles:
              _store: { client: KVS, key: "roles:${input}" }
              _load: { {{load}}, table: roles, where: "id IN (${ids}) AND id <> 2 ORDER BY id", many: true, map: { id: id, about.title: name } }
            numbers:
              _load: { {{load}}, table: numbers, where: "n < ${input}", many: true, pick: n }
            own_limit:
              _load: { {{load}}, table: numbers, where: "n >= 0 LIMIT 15000", many: true, pick: n }
            digits:
              _load: { {{load}}, table: digits, where: "d IN (${numbers})", many: true, pick: d }
            {{string.Concat(
                cases.Select(
                    (each, i) => $"case{i}:\n  _load: {{ {load}, table: roles, where: '{each.Where} ORDER BY id', many: true, pick: id }}\n"
                )
            )}}
            """
        );
        for (var i = 0; i < cases.Length; i++)
            Assert.Equal(
                (cases[i].Where, cases[i].Ids),
                (cases[i].Where, $"{await app.Request(Value.Parse(cases[i].Input)).GetAsync($"app.case{i}")}")
            );

        Assert.Equal(
            """[{"id":1,"about":{"title":"admin"}},{"id":3,"about":{"title":"viewer"}}]""",
            $"{await app.Request(7).GetAsync("app.roles")}"
        );
        Assert.Equal("[]", $"{await app.Request(99).GetAsync("app.roles")}");
        var warm = app.Request(99);
        Assert.Equal("[]", $"{await warm.GetAsync("app.roles")}");
        Assert.Equal(["store-read KVS hit"], Calls(warm));

        Assert.Equal(10_000, (await app.Request(10_000).GetAsync("app.numbers")).Items.Count);
        Assert.Equal(10, (await app.Request(10_000).GetAsync("app.digits")).Items.Count);
        Assert.Equal(StateErrorKind.LimitExceeded, (await Error(app.Request(10_001), "app.numbers")).Kind);
        Assert.Equal(StateErrorKind.LimitExceeded, (await Error(app.Request(), "app.own_limit")).Kind);
        Assert.Equal(StateErrorKind.LimitExceeded, (await Error(app.Request(Value.From(Enumerable.Range(0, 10_001))), "app.case0")).Kind);
        Assert.Equal(StateErrorKind.UnresolvedPlaceholder, (await Error(app.Request(Value.Parse("[{}]")), "app.case0")).Kind);
    }
}

public abstract class ServerListTests(SqlServer server) : ListStateContract
{
    protected override string Connect(string script, TempFolder folder) => server.UrlOf(server.CreateDatabase(script));
}

[Collection(nameof(PostgresServer))]
public sealed class PostgresListTests() : ServerListTests(PostgresServer.Shared)
{
    protected override (string Where, string Input, string Ids)[] OwnCases =>
        [
            ("id = ANY(${input})", "[1,3]", "[1,3]"),
            ("id = ANY(${input}::int[])", "[]", "[]"),
            ("parent <> ALL(${input})", "[]", "[1,2,3]"),
            ("name = ANY(${input})", """["o'k, \"x\"","\\","a\",\"admin"]""", "[2]"),
        ];
}

[Collection(nameof(MySqlServer))]
public sealed class MySqlListTests() : ServerListTests(MySqlServer.Shared);

[Collection(nameof(MariaDbServer))]
public sealed class MariaDbListTests() : ServerListTests(MariaDbServer.Shared);

public sealed class SqliteListTests : ListStateContract
{
    protected override string Connect(string script, TempFolder folder)
    {
        folder.Write("lists.sql", script);
        return $"sqlite:{folder.PathOf("lists.sql")}";
    }
}
