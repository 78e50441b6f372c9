using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Cli.Tests.Documents;

/// <summary>Runs docs/language.md. A code block whose first line names a file is that file, and a <c>repl</c> block is a session.</summary>
public sealed partial class LanguagePageTests : IDisposable
{
    private static readonly string Page = Repository.Page("language");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Each_session_gives_the_results_shown_and_the_manifests_are_valid()
    {
        foreach (var block in CodeBlock().Matches(Page).Select(match => match.Groups))
        {
            var lines = block["text"].Value.TrimEnd().Split('\n');
            if (block["language"].Value == "repl")
                Replay(lines, block["flags"].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries));
            else
                _folder.Write(lines[0].Split(' ')[1], block["text"].Value);
        }

        var report = CommandLine.Run(_folder.Path, "check", "--format", "json").Json;
        Assert.Equal(8, (int)report["files"]);
        Assert.Empty(report["diagnostics"].AsArray().Where(found => (string)found["severity"] != "info").Select(found => $"{found}"));
    }

    [Fact]
    public void The_tables_are_those_of_the_vocabulary()
    {
        static string Cell(PropertyKind[] kinds) => string.Join(",", kinds.Select(kind => $" `{Vocabulary.PropertyOf(kind).Name}`")) + " |";
        static string Cells(ClientPropertySet use) => use is null ? " no store | |" : Cell(use.Required) + Cell(use.Optional);

        Assert.All(Vocabulary.Clients, client => Assert.Contains($"| `{client.Name}` |{Cells(client.Load)}{Cells(client.Store)}", Page));
        Assert.All(Vocabulary.StateProperties, property => Assert.Contains($"\n| `{property.Name}` |", Page));
        Assert.All(Vocabulary.Types, type => Assert.Contains($"`{type.Name}`", Page));
    }

    private void Replay(string[] session, string[] flags)
    {
        var steps = session.Chunk(2).Select(pair => (Command: pair[0]["> ".Length..], Shown: pair[1])).ToArray();
        var repl = new CommandLine(_folder.Path) { Input = string.Join('\n', steps.Select(step => step.Command)) };
        var results = repl.With(["repl", "--format", "json", .. flags]).JsonLines;
        Assert.Equal(steps.Length, results.Length);
        foreach (var ((command, shown), result) in steps.Zip(results))
        {
            var isAsShown = result["error"] is { } error
                ? shown == $"{error["kind"]}: {error["cause"]}".TrimEnd(':', ' ')
                : !char.IsUpper(shown[0]) && JsonNode.DeepEquals(JsonNode.Parse(shown), result["value"]);
            Assert.True(isAsShown, $"`{command}` gives {result["error"] ?? result["value"]}, but the page shows {shown}.");
        }
    }

    [GeneratedRegex(@"^```(?<language>\w+)(?<flags>[^\n]*)\n(?<text>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
