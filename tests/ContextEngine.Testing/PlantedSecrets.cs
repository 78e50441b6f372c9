namespace ContextEngine.Testing;

/// <summary>Manifests with a marker in every form that a secret can take. No output may contain the marker.</summary>
public static class PlantedSecrets
{
    public const string Marker = "pl4nted";

    /// <summary>Values that are secret under any name. None is ever connected to.</summary>
    private static readonly string[] Strings =
    [
        "https://«»@host.invalid/a",
        "https://app:«»@host.invalid/a?access_token=«»",
        "redis://«»@host.invalid",
        "valkey://:«»@host.invalid?sentinel_password=«»",
        "postgresql+psycopg://app:«»@host.invalid/db?sslpassword=«»",
        "jdbc:mysql://host.invalid/db?user=app&password=«»",
        "host=host.invalid password=«» dbname=db",
        "host = host.invalid password = '«» «»' dbname = db",
        "host.invalid:6380,password=«» «»,ssl=True",
        "Host=host.invalid;Username=app;Password=«» «»;Database=db",
        "Server=host.invalid; Pwd='«»;«»'",
        "Password=«»",
    ];

    private static readonly string[] SyntaxErrors =
    [
        "password: @«»",
        "password: *«»",
        "password: !«»",
        "password: !!«» a",
        "password: %«»",
        "password: «»: «»",
        "password: '«»'«»",
        "password: [«»]«»",
        "password: \"«»",
        "password: \"«»\\q«»\"",
        "password:«»",
        "password = «»",
        "password «»",
        "password：«»",
        "url = redis://«»@host.invalid",
        "redis://«»@host.invalid",
        "a: { password: «»${b} }",
        "secret: { pin: *«» }",
        "_state: { secret: true }\n  pin: *«»",
        "pin:\n    _state:\n      secret: true\n      default: !«»",
    ];

    /// <summary>The leaves of <c>sound/app.yml</c> and <c>next/app.yml</c> that contain a secret or use one.</summary>
    public static string[] Keys =>
        [
            .. Strings.SelectMany((_, i) => new[] { $"app.text{i}", $"app.row{i}" }),
            .. "password pin list copy api echo env.pg env.mysql row cached old".Split(' ').Select(name => $"app.{name}"),
        ];

    /// <summary>
    /// Writes the sets <c>sound</c>, <c>next</c> (the same with other secrets) and <c>broken</c>. The only server that they contact is
    /// <paramref name="url"/>: each query fails before it connects, because its input has no value.
    /// </summary>
    public static TempFolder Write(string url)
    {
        var folder = new TempFolder();
        var sound = $$"""
            {{string.Concat(Strings.Select(UsesOf))}}
            missing: { _store: { client: InMemory, key: missing } }
            # password: «»
            # Or use redis://«»@host.invalid
            password: «» # ${typo}
            pin: { _state: { secret: true, default: «» } }
            list: [{ api_key: «» }]
            copy: "x${password}"
            base: {{url}}
            api: { _load: { client: HTTP, url: "${base}/v1?api_key=«»&page=1", headers: { Authorization: Bearer «», X-Api-Key: «» } } }
            echo: { _load: { client: HTTP, url: "${base}/refused?token=«»", headers: { Cookie: a=«» } } }
            env: { _load: { client: Env, map: { pg: PGPASSWORD, mysql: MYSQL_PWD } }, pg: null, mysql: null }
            row:
              _load:
                client: Db
                connection: { driver: postgres, host: host.invalid, database: db, password: «» }
                table: t
                where: "id = ${missing} AND api_token = '«»'"
                map: { a: a }
            cached: { _store: { client: KVS, key: "c:${password}" }, _load: { client: HTTP, url: "${base}/c?token=«»" } }
            old: { _state: { deprecated: "Use https://«»@host.invalid", default: 1 } }
            user: ${old}

            """;
        folder.Write("sound/app.yml", Plant(sound, "a"));
        folder.Write("next/app.yml", Plant(sound, "b"));
        for (var i = 0; i < SyntaxErrors.Length; i++)
            folder.Write($"broken/{(i == 0 ? "app" : $"f{i}")}.yml", Plant($"db:\n  _load: {{ client: Env }}\n  {SyntaxErrors[i]}\n", "c"));
        foreach (var set in new[] { "sound", "broken" })
        {
            var tests = Keys.Select(key => $"  - {{ name: {key}, steps: [{{ get: {key}, value: wrong }}] }}\n");
            folder.Write($"tests/{set}.test.yml", $"manifests: {set}\ntests:\n{string.Concat(tests)}");
        }
        folder.Write("sample.json", Plant($$"""{ "password": "«»", "dsn": "{{Strings[6]}}" }""", "d"));
        folder.Write(
            "schema.json",
            Plant(
                $$"""{ "properties": { "dsn": { "type": "string", "description": "{{Strings[2]}}", "default": "{{Strings[8]}}" } } }""",
                "e"
            )
        );
        folder.Write(
            "context-engine.json",
            Plant(
                """
                {
                  "manifests": ["sound", "next", "broken"],
                  "profiles": { "local": { "kvs": { "url": "memory:" }, "env": { "PGPASSWORD": "«»", "MYSQL_PWD": "«»" } } }
                }
                """,
                "f"
            )
        );
        return folder;
    }

    /// <summary>Answers as a careless server does: an error repeats the request's credentials.</summary>
    public static Servers.WebReply Answer(Servers.WebRequest request) =>
        request.Target.StartsWith("/refused", StringComparison.Ordinal)
            ? new(500, $"Refused {request.Target} with {string.Join(' ', request.Headers.Values)}")
            : new(200, "{}", "Content-Type: application/json");

    private static string UsesOf(string text, int i) =>
        $$"""
            text{{i}}: "{{text}}"
            row{{i}}: { _load: { client: Db, connection: "{{text}}", table: t, where: "id = ${missing}", map: { a: a } } }

            """;

    // Each secret is different, so that masking one by its text does not hide that another was missed.
    private static string Plant(string text, string variant) =>
        string.Concat(text.Split("«»").Select((part, i) => i == 0 ? part : $"{Marker}{variant}{i}z{part}"));
}
