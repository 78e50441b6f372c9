using System.Text.RegularExpressions;
using ContextEngine.Cli.Tests.Generating;

namespace ContextEngine.Cli.Tests.Documents;

public sealed class GenerationPageTests
{
    [Fact]
    public void Each_command_runs_and_the_last_prints_what_is_shown()
    {
        var page = Repository.Page("generation");
        var outputs = Regex
            .Matches(page, "^context-engine ([^#\n]+)", RegexOptions.Multiline)
            .Select(line => Regex.Matches(line.Groups[1].Value, "\"[^\"]*\"|\\S+").Select(word => word.Value.Trim('"')))
            .Select(words => Sets.Printed(Sets.MultiTenant, [.. words]))
            .ToList();

        Assert.EndsWith($"```yaml\n{outputs[^1]}```\n", page);
    }
}
