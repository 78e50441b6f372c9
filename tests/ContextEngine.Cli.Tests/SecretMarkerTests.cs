using System.CommandLine;
using ContextEngine.Cli.Shell;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Cli.Tests;

/// <summary>Runs every command in every format on <see cref="PlantedSecrets"/>. A new command or format is covered by itself.</summary>
public sealed class SecretMarkerTests : IDisposable
{
    /// <summary>
    /// The command lines for a command that needs more than <c>-m SET</c> and a <c>KEY</c>. Add a new command here if the test says
    /// that it could not run it.
    /// </summary>
    private static readonly Dictionary<string, string[]> Arguments = new()
    {
        ["check"] = ["SET"],
        ["eval"] = ["KEY -m SET --trace"],
        ["test"] = ["tests/SET.test.yml --coverage"],
        ["repl"] = ["-m SET --trace"],
        ["diff"] = ["SET next", "next SET"],
        ["migrate"] = ["SET next", "next SET"],
        ["audit"] = ["-m SET"],
        ["impact"] = ["KEY -m SET"],
        ["init"] = ["-m SET --print"],
        ["scaffold"] = ["--sample sample.json", "--schema schema.json"],
    };

    private readonly WebServer _server = new(PlantedSecrets.Answer);
    private readonly TempFolder _folder;

    public SecretMarkerTests() => _folder = PlantedSecrets.Write(_server.Url);

    // The replies of `lsp` have a test of the same name. `schema` would connect to the made-up hosts, so it has its own test below.
    public static TheoryData<string> Names => [.. Commands.Select(command => command.Name).Where(name => name is not ("lsp" or "schema"))];

    private static Command[] Commands => Program.Commands(new Terminal(TextWriter.Null, TextWriter.Null, "."));

    public void Dispose()
    {
        _server.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void No_output_contains_a_secret(string name)
    {
        var command = Commands.Single(command => command.Name == name);
        var lines = Arguments.GetValueOrDefault(name)
            ?? [command.Arguments.Any(argument => argument.Name == "KEY") ? "KEY -m SET" : "-m SET"];
        var runs =
            from line in lines
            from set in new[] { "sound", "broken" }
            from key in !line.Contains("KEY") ? [""]
            : set == "sound" ? PlantedSecrets.Keys
            : new[] { "app.db" }
            from format in FormatsOf(command)
            select (set, Line: $"{name} {line.Replace("KEY", key).Replace("SET", set)} {format}".TrimEnd());
        var input = string.Concat(PlantedSecrets.Keys.Select(key => $"get {key}\n"));

        List<string> leaks = [];
        foreach (var (set, line) in runs)
        {
            var outcome = new CommandLine(_folder.Path) { Input = input }.With(line.Split(' '));
            Assert.False(set == "sound" && outcome.Status > 1, $"Could not run `{line}`. Add it to {nameof(Arguments)}.\n{outcome.Error}");
            leaks.AddRange($"{outcome.Out}\n{outcome.Error}".Split('\n').Where(HasMarker).Select(leak => $"{line}: {leak}"));
        }
        Assert.True(leaks.Count == 0, string.Join('\n', leaks));
    }

    [Fact]
    public void No_command_that_reads_a_database_schema_shows_or_saves_a_secret()
    {
        var server = PostgresServer.Shared;
        var database = server.CreateDatabase(
            $"""
            CREATE TABLE users (id INT PRIMARY KEY, api_token TEXT DEFAULT '{PlantedSecrets.Marker}1', dsn TEXT DEFAULT 'redis://:{PlantedSecrets.Marker}2@h');
            COMMENT ON TABLE users IS 'Copied from postgres://app:{PlantedSecrets.Marker}4@h/db';
            COMMENT ON COLUMN users.dsn IS 'Such as redis://:{PlantedSecrets.Marker}5@h';
            INSERT INTO users VALUES (1);
            """
        );
        string[] connections =
        [
            server.UrlOf(database),
            .. new[]
            {
                "postgres://app:«»@HOST:PORT/db",
                "postgres://app:1/«»@HOST:PORT/db",
                "jdbc:postgresql://HOST:PORT/db?user=app&password=«»",
                "host=HOST port=PORT user=app password='«» «»'",
                "Host=HOST;Port=PORT;Username=app;Password=«»",
            }.Select(form => form.Replace("«»", PlantedSecrets.Marker).Replace("HOST", TestServer.Host).Replace("PORT", $"{server.Port}")),
        ];
        string[] lines =
        [
            "schema pull",
            "schema check",
            "eval app.named --trace",
            "eval app.named --format json",
            "scaffold --table users --connection main",
            "scaffold --table users --connection app.dsn",
            .. FormatsOf(Commands.Single(command => command.Name == "check")).Select(format => $"check --live {format}"),
        ];
        foreach (var connection in connections)
        {
            using var folder = new TempFolder();
            folder.Write("context-engine.json", $$"""{ "profiles": { "local": { "connections": { "main": "{{connection}}" } } } }""");
            folder.Write(
                "app.yml",
                $$"""
                dsn: "{{connection}}"
                _load: { client: Db, table: users, pick: id, where: "id = 1" }
                named: { _load: { connection: main, where: "api_token = '{{PlantedSecrets.Marker}}3' AND id = 'text'" } }
                inline: { _load: { connection: "{{connection}}", pick: typo } }
                by_key: { _load: { connection: "${dsn}" } }
                """
            );
            foreach (var line in lines)
            {
                var outcome = CommandLine.Run(folder.Path, line.Split(' '));
                var snapshot = folder.PathOf("context-engine.db.json");
                var text = $"{line}\n{outcome.Out}{outcome.Error}{(File.Exists(snapshot) ? File.ReadAllText(snapshot) : "")}";
                Assert.False(HasMarker(text) || text.Contains(TestServer.PasswordCore), text);
                if (connection == connections[0])
                    Assert.True(outcome.Status == (line.Split(' ')[0] is "check" or "eval" ? 1 : 0), text);
            }
        }
    }

    [Fact]
    public void The_markers_are_there_to_be_revealed() => Assert.All(["app.text0", "app.pin", "app.env.pg", "app.copy", "app.echo"], key =>
        {
            var outcome = CommandLine.Run(_folder.Path, "eval", key, "-m", "sound", "--reveal");
            Assert.True(HasMarker(outcome.Out + outcome.Error), outcome.Out + outcome.Error);
        });

    private static bool HasMarker(string text) => text.Contains(PlantedSecrets.Marker, StringComparison.OrdinalIgnoreCase);

    // Each value of each option that has a fixed list of them.
    private static IEnumerable<string> FormatsOf(Command command) =>
        command
            .Options.Where(option => option.HelpName?.Contains('|') == true)
            .SelectMany(option => option.HelpName.Split('|'), (option, value) => $"{option.Name} {value}")
            .DefaultIfEmpty("");

    [Fact]
    public void The_formats_are_found() =>
        Assert.Contains("--format sarif", FormatsOf(Commands.Single(command => command.Name == "check")));
}
