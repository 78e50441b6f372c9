using System.Text.RegularExpressions;
using ContextEngine.Workspaces;

namespace ContextEngine.Cli.Tests.Documents;

/// <summary>Runs the manual's <c>console</c> blocks on the examples. In their output, <c>…</c> stands for any text.</summary>
public sealed partial class ManualExampleTests
{
    [Theory]
    [InlineData("commands")]
    [InlineData("security")]
    public void Each_command_prints_what_the_page_shows(string page)
    {
        var examples = Example().Matches(Page(page));
        Assert.Equal(Page(page).Split("\n$ ").Length - 1, examples.Count);
        foreach (var example in examples.Select(match => match.Groups))
        {
            var line = new CommandLine(Repository.PathOf("manifests-examples")) { Input = example["input"].Value.Replace("\\n", "\n") };
            var outcome = line.With(example["args"].Value.Split(' '));
            var shown = Regex.Escape(Time().Replace(example["output"].Value, "")).Replace("…", ".*");
            Assert.Matches(new Regex($"^{shown}$", RegexOptions.Singleline), Time().Replace(outcome.Out + outcome.Error, ""));
        }
    }

    [Fact]
    public void The_sample_configuration_works_and_every_field_is_described()
    {
        var page = Page("configuration");
        using var folder = new TempFolder();
        folder.Write(Configuration.FileName, page.Split("```")[1]["jsonc".Length..]);
        folder.Write("manifests/request.yml", "author_id:\nlanguage: {_load: {client: InMemory, key: header.language}}");
        folder.Write(".env.staging", "REDIS_URL=memory:\nDATABASE_URL=sqlite:blog.sql");
        folder.Write("data/unused.json", "1");

        Assert.Equal(new(0, "Checked 1 file: no problems.\n", ""), CommandLine.Run(folder.Path, "check"));
        Assert.Equal(new(0, "\"en\"\n", ""), CommandLine.Run(folder.Path, "eval", "request.language"));
        Assert.Equal(new(0, "(miss)\n", ""), CommandLine.Run(folder.Path, "eval", "request.author_id", "--profile", "staging"));
        Assert.All([.. ConfigurationReader.Fields, .. ConfigurationReader.ProfileFields], field => Assert.Contains($"\n| `{field}", page));
    }

    private static string Page(string name) => File.ReadAllText(Repository.PathOf($"docs/{name}.md")).ReplaceLineEndings("\n");

    [GeneratedRegex(
        @"^\$ (?:printf '(?<input>.*)' \| )?context-engine (?<args>.*)\n(?<output>(?:(?!\$ |```).*\n)+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Example();

    [GeneratedRegex(@" *\d+\.\d ms")]
    private static partial Regex Time();
}
