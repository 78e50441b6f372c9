using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ContextEngine.Cli.Tests.Databases;

/// <summary>No false alarms: whatever the offline rules call unknown or invalid, the real database rejects too.</summary>
public partial class MutatedQueryTests
{
    private const int Mutants = 1200;

    private const string Tables = """
        CREATE TABLE teams (id INT PRIMARY KEY, title VARCHAR(20));
        CREATE TABLE users (id INT PRIMARY KEY, team_id INT, email VARCHAR(50) UNIQUE, "fullName" VARCHAR(50), "order" INT, active BOOLEAN, joined DATE);
        CREATE VIEW members AS SELECT id, email FROM users;
        """;

    private static readonly string[] Everywhere =
    [
        "id = ${one}",
        "id = ${one} AND team_id <> 2 OR email IS NOT NULL",
        "users.id = ${one} AND (active OR NOT active)",
        "email LIKE '%${one}%' AND email NOT IN ('a', 'it''s') ORDER BY team_id DESC, id LIMIT 1",
        "team_id BETWEEN 1 AND id + 2 AND joined < CURRENT_DATE",
        "lower(email) = 'a' AND coalesce(team_id, 0) >= -1",
        "EXISTS (SELECT 1 FROM teams t WHERE t.id = users.team_id AND title = 'x')",
        "team_id IN (SELECT id FROM teams WHERE title <> '') ORDER BY 1",
        "CASE WHEN active THEN id ELSE team_id END = 1 /* why */",
        "CAST(id AS CHAR(5)) = '1' AND (id, team_id) = (1, 2) -- note",
        "ID = 1 AND active IS TRUE ORDER BY email LIMIT 1 OFFSET 0",
    ];

    private static readonly Dictionary<string, string[]> OnlyIn = new()
    {
        ["postgres"] =
        [
            "\"fullName\" ILIKE 'a%' AND \"order\" = ${one}::int",
            "id = ANY (ARRAY[1, 2]) AND team_id IS DISTINCT FROM id",
            "users IS NOT NULL AND xmin IS NOT NULL AND users.to_json IS NOT NULL",
            "joined > now() - INTERVAL '1 day' AND email ~* '^a' ORDER BY id USING >, joined DESC NULLS LAST FETCH FIRST 1 ROW ONLY",
            "id BETWEEN SYMMETRIC 2 AND 1 AND email = user AND joined AT TIME ZONE 'UTC' < DATE '2030-01-01'",
        ],
        ["mariadb"] =
        [
            "`order` <=> ${one} AND FULLNAME = \"Ada\"",
            "joined > NOW() - INTERVAL 1 DAY && email REGEXP '^a' XOR id DIV 2 = 1",
            "BINARY email = 'a' AND _rowid = 1 AND email = _utf8mb4'b' COLLATE utf8mb4_bin",
            "joined < UTC_DATE AND id MOD 2 = 0 AND email SOUNDS LIKE 'a' AND id = 0x1F",
        ],
        ["sqlite"] =
        [
            "[order] == ${one} AND \"fullName\" GLOB 'a*' AND rowid = 1",
            "email NOTNULL AND id IN (SELECT value FROM json_each('[1]')) ORDER BY email COLLATE NOCASE",
        ],
    };

    private static readonly string[] Insertions =
    [
        .. "AND OR NOT ( ) , = == === < IS IN LIKE BETWEEN NULL 1 'x' ' \" ` ; . * - id nope \"nope\" `nope` users teams ${one} ORDER BY LIMIT WHERE DESC OFFSET ISNULL user DEFAULT ALL [ ] :: ! || -- # @x ? :id".Split(
            ' '
        ),
    ];

    [Theory]
    [InlineData("postgres")]
    [InlineData("mariadb")]
    [InlineData("sqlite")]
    public void The_server_rejects_whatever_is_reported_offline(string driver)
    {
        using var project = new DatabaseProject(driver, driver == "mariadb" ? Tables.Replace('"', '`') : Tables);
        var random = new Random(13);
        Load[] sound =
        [
            .. Everywhere.Concat(OnlyIn[driver]).Select(where => new Load("users", where, "email")),
            new("members", "id = 1", "email"),
        ];
        Load[] loads = [.. sound, .. Enumerable.Range(0, Mutants).Select(_ => Mutate(sound[random.Next(sound.Length)], random)).Distinct()];
        // A file shows at most 1,000 diagnostics.
        const int PerFile = 200;
        foreach (var (file, chunk) in loads.Chunk(PerFile).Index())
            project.Folder.Write($"f{file}.yml", string.Concat(chunk.Select((load, line) => load.ToYaml($"k{line}"))) + "one: 1\n");
        project.Pull();

        var reported = project
            .Run("check", "--format", "jsonl")
            .JsonLines.Where(found => (string)found["code"] is "unknown-table" or "unknown-column" or "invalid-where")
            .ToLookup(found => int.Parse(((string)found["file"])[1..^4]) * PerFile + (int)found["line"] - 1);
        int[] asked = [.. Enumerable.Range(0, sound.Length).Union(reported.Select(group => group.Key))];
        var input = string.Concat(asked.Select(index => $"get f{index / PerFile}.k{index % PerFile}\n"));
        var results = new CommandLine(project.Folder.Path) { Input = input }
            .With("repl", "--format", "json")
            .JsonLines;

        Assert.Equal(asked.Length, results.Length);
        var disagreements =
            from pair in asked.Zip(results)
            let cause = (string)pair.Second["error"]?["cause"]
            let isRejected = cause == "ClientError"
                && ((string)pair.Second["error"]["help"])?.Contains("values of the placeholders") != true
            where pair.First < sound.Length ? cause != "NotFound" || reported.Contains(pair.First) : !isRejected
            select $"{loads[pair.First]}: {reported[pair.First].FirstOrDefault()?["message"]} / {pair.Second["error"]?["reason"]}";
        Assert.True(!disagreements.Any(), string.Join('\n', disagreements));
        // Rules that report nothing would agree with every server.
        Assert.All(["unknown-table", "unknown-column", "invalid-where"], code =>
            Assert.InRange(reported.Count(group => group.Any(found => (string)found["code"] == code)), 15, Mutants)
        );
    }

    private static Load Mutate(Load load, Random random)
    {
        for (var count = random.Next(1, 3); count > 0; count--)
        {
            load = random.Next(10) switch
            {
                0 => load with { Table = Misspell(load.Table, random) },
                1 => load with { Column = Misspell(random.Next(2) == 0 ? "email" : "fullName", random) },
                _ => load with { Where = MutateTokens(load.Where, random) },
            };
        }
        return load;
    }

    private static string MutateTokens(string where, Random random)
    {
        var tokens = Token().Matches(where).Select(match => match.Value).ToList();
        var (at, other) = (random.Next(tokens.Count), Insertions[random.Next(Insertions.Length)] + " ");
        switch (random.Next(6))
        {
            case 0 when tokens.Count > 1:
                tokens.RemoveAt(at);
                break;
            case 1:
                tokens.Insert(at + random.Next(2), " " + other);
                break;
            case 2:
                tokens[at] = other;
                break;
            case 3:
                tokens.RemoveRange(at + 1, tokens.Count - at - 1);
                break;
            default:
                at = tokens.FindIndex(at, token => char.IsLetter(token[0]));
                if (at >= 0)
                    tokens[at] = Misspell(tokens[at].TrimEnd(), random) + " ";
                break;
        }
        return string.Concat(tokens);
    }

    private static string Misspell(string name, Random random) =>
        random.Next(5) switch
        {
            0 => name.ToUpperInvariant(),
            1 => name.ToLowerInvariant(),
            2 when name.Length > 1 => name.Remove(random.Next(name.Length), 1),
            3 => "public." + name,
            _ => name + "s",
        };

    [GeneratedRegex("""('[^']*'|\$\{\w+\}|\w+|[<>=:~*&|]+|\S)\s*""")]
    private static partial Regex Token();

    private sealed record Load(string Table, string Where, string Column)
    {
        public string ToYaml(string key) =>
            $"{key}: {{ _load: {{ client: Db, connection: main, table: {Table}, where: {JsonValue.Create(Where).ToJsonString()}, map: {{ a: {Column} }} }}, a: null }}\n";
    }
}
