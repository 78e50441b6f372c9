using System.Text.Json.Nodes;

namespace ContextEngine.Cli.Tests.Generating;

/// <summary>Lists, conversions and constraints in the output of the generators.</summary>
public sealed class ListGenerationTests : IDisposable
{
    private readonly TempFolder _folder = Project();

    internal static TempFolder Project()
    {
        var folder = new TempFolder();
        new Fixture(
            """
            roles:
              _load: { client: Db, connection: "sqlite:schema.sql", table: roles, many: true, map: { id: id, about.name: name } }
            names:
              _load: { client: Db, connection: "sqlite:schema.sql", table: roles, many: true, pick: name }
            theme:
              _store: { client: KVS, key: theme }
              _state: { required: true, enum: [light, high-contrast] }
            size:
              _state: { type: integer, convert: true, min: 1, max: 100, default: "20" }
            password:
              _store: { client: InMemory, key: password }
              _state: { enum: [hunter2hunter2] }
            # schema.sql
            CREATE TABLE roles (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
            INSERT INTO roles VALUES (1, 'admin');
            # context-engine.json
            { "manifests": ["."] }
            """
        ).WriteTo(folder);
        return folder;
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(
        "types --column-types --lang typescript",
        "roles?: AppRolesItem[];",
        "names?: string[];",
        "theme: \"light\" | \"high-contrast\";"
    )]
    [InlineData(
        "types --column-types --lang python",
        "roles: list[AppRolesItem]",
        "theme: Required[Literal[\"light\", \"high-contrast\"]]"
    )]
    [InlineData("docs", "`about.name`", "`many: true`", "`min: 1`, `max: 100`", "`integer`, converted")]
    [InlineData("explain app.theme", "enum: [\"light\", \"high-contrast\"]")]
    [InlineData("explain app.password", "enum")]
    [InlineData("eval app.size --trace", "convert → 20")]
    [InlineData("eval app.names --trace", "(1 row)")]
    public void The_output_has_them(string command, params string[] parts)
    {
        var outcome = CommandLine.Run(_folder.Path, command.Split(' '));
        Assert.All(parts, part => Assert.Contains(part, outcome.Out + outcome.Error));
        Assert.DoesNotContain("hunter2", outcome.Out + outcome.Error);
    }

    [Fact]
    public void The_index_has_them()
    {
        var index = Sets.Printed(_folder.Path, "index");
        var keys = JsonNode.Parse(index)["keys"].AsArray().ToDictionary(key => (string)key["key"]);
        Assert.Empty(Schemas.Violations("index", index));
        Assert.Equal(
            ("list", 100, true),
            ((string)keys["app.names"]["type"], (int)keys["app.size"]["max"], (bool)keys["app.theme"]["required"])
        );
        Assert.DoesNotContain("hunter2", index);
    }

    [Fact]
    public void Constraints_survive_a_json_schema_and_scaffold()
    {
        _folder.Write(
            "in.json",
            """
            { "required": ["code", "maybe"], "properties": {
              "code": { "type": "string", "minLength": 2, "pattern": "^[a-z]+$" },
              "maybe": { "type": ["integer", "null"], "maximum": 5, "default": 9 },
              "mode": { "enum": ["a", "b", null] },
              "ahead": { "type": "string", "pattern": "(?=a)" },
              "optional": { "required": ["id"], "properties": { "id": { "type": "integer" } } }
            } }
            """
        );
        var manifest = Sets.Printed(_folder.Path, "scaffold", "--schema", "in.json");
        Assert.Equal(
            [
                "type: string, required: true, min: 2, pattern: ^[a-z]+$",
                "type: integer, max: 5",
                "type: string, enum: [a, b]",
                "type: string",
                "type: integer",
            ],
            manifest
                .Split('\n')
                .Where(line => line.Contains("_state"))
                .Select(line => line.Trim()["_state: { ".Length..^2].Replace("\"", "").Replace("'", ""))
        );
        _folder.Write("app.yml", manifest);
        var schema = JsonNode.Parse(Sets.Printed(_folder.Path, "types", "--lang", "json-schema"))["properties"]["app"]["properties"];
        Assert.Equal("""{"type":"string","minLength":2,"pattern":"^[a-z]\u002B$"}""", schema["code"].ToJsonString());
        Assert.Equal("""["a","b",null]""", schema["mode"]["enum"].ToJsonString());
    }
}
