using System.Text.RegularExpressions;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Cli.Tests.Documents;

/// <summary>Runs the manual's <c>console</c> blocks. In their output, <c>…</c> stands for any text.</summary>
public sealed partial class ManualExampleTests
{
    [Theory]
    [InlineData("commands")]
    [InlineData("contracts")]
    [InlineData("security")]
    public void Each_command_prints_what_the_page_shows(string page) =>
        Replay(Repository.Page(page), Repository.PathOf("manifests-examples"));

    [Fact]
    public void The_tutorial_works_step_by_step_from_an_empty_folder()
    {
        using var folder = new TempFolder();
        List<string> files = [];
        foreach (var block in Repository.Page("start").Split("```").Where((_, index) => index % 2 == 1))
        {
            var lines = block.Split('\n');
            if (lines is ["yaml" or "jsonc" or "sql" or "csharp", var comment, ..])
            {
                files.Add(folder.Write(comment.Split(' ')[1], block[(lines[0].Length + 1)..]));
            }
            else if (lines is ["diff", var before, var after, ""])
            {
                var file = Assert.Single(files, path => File.ReadAllLines(path).Contains(before[1..]));
                File.WriteAllText(file, File.ReadAllText(file).Replace($"{before[1..]}\n", $"{after[1..]}\n"));
            }
            else if (lines[0] == "console")
            {
                Replay(block, folder.Path);
            }
        }

        Assert.Equal("\"Ada\"\n", CommandLine.Run(folder.Path, "eval", "shop.user.name").Out);
    }

    [Fact]
    public void The_sample_configuration_works_and_every_field_is_described()
    {
        var page = Repository.Page("configuration");
        using var folder = new TempFolder();
        folder.Write(Configuration.FileName, page.Split("```")[1]["jsonc".Length..]);
        folder.Write("manifests/request.yml", "author_id:\nlanguage: {_load: {client: InMemory, key: header.language}}");
        folder.Write(".env.staging", "REDIS_URL=memory:\nDATABASE_URL=sqlite:blog.sql");
        folder.Write("data/unused.json", "1");
        folder.Write("blog.sql", "CREATE TABLE authors (id INTEGER PRIMARY KEY);");

        Assert.Equal(new(0, "Checked 1 file: no problems.\n", ""), CommandLine.Run(folder.Path, "check"));
        Assert.Equal(new(0, "\"en\"\n", ""), CommandLine.Run(folder.Path, "eval", "request.language"));
        Assert.Equal(new(0, "(miss)\n", ""), CommandLine.Run(folder.Path, "eval", "request.author_id", "--profile", "staging"));
        Assert.All([.. ConfigurationReader.Fields, .. ConfigurationReader.ProfileFields], field => Assert.Contains($"\n| `{field}", page));
    }

    private static void Replay(string text, string folder)
    {
        var examples = Example().Matches(text);
        Assert.Equal(text.Split("\n$ ").Length - 1, examples.Count);
        foreach (var example in examples.Select(match => match.Groups))
        {
            var line = new CommandLine(folder) { Input = example["input"].Value.Replace("\\n", "\n") };
            var outcome = line.With([.. example["args"].Value.Split(' ').Select(word => word.Trim('\''))]);
            var shown = Regex.Escape(Time().Replace(example["output"].Value, "")).Replace("…", ".*");
            Assert.Matches(new Regex($"^{shown}$", RegexOptions.Singleline), Time().Replace(outcome.Out + outcome.Error, ""));
        }
    }

    [GeneratedRegex(
        @"^\$ (?:printf '(?<input>.*)' \| )?context-engine (?<args>.*)\n(?<output>(?:(?!\$ |```).*\n)+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Example();

    [GeneratedRegex(@" *\d+\.\d ms")]
    private static partial Regex Time();
}
