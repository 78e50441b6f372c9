using System.Text.Json.Nodes;
using ContextEngine.Analysis.Rules;
using ContextEngine.Lsp.Diagnostics;
using ContextEngine.Lsp.Documents;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.ManifestTests;

namespace ContextEngine.Lsp.Tests.Features;

public sealed class PresentationTests
{
    private const string File = "app.yml";
    private const string Text = "name: { _state: { default: a } }\ntitle: ${app.nmae}\n";

    [Fact]
    public async Task A_diagnostic_is_plain_text_and_its_code_links_to_a_local_page()
    {
        await using var project = new Project((File, Text));
        var server = await project.StartAsync(all =>
            all["textDocument"]["publishDiagnostics"] = new JsonObject { ["codeDescriptionSupport"] = true }
        );
        var diagnostic = (await server.ShowsAsync(File, "unknown-key"))[0];

        Assert.EndsWith("Did you mean 'app.name'?", (string)diagnostic["message"]);
        var page = System.IO.File.ReadAllText(FileUri.ToPath((string)diagnostic["codeDescription"]["href"]));
        Assert.StartsWith($"# unknown-key\n\n{RuleTable.Named("unknown-key").Summary}", page);
    }

    [Fact]
    public void Every_code_has_a_page_without_links_to_other_pages() =>
        Assert.All([.. RuleTable.All.Select(rule => rule.Code), Configuration.DiagnosticCode, TestFile.DiagnosticCode], (string code) =>
        {
            Assert.StartsWith($"# {code}\n", ExplanationPages.TextOf(code));
            Assert.DoesNotMatch(@"\]\((?!https)", ExplanationPages.TextOf(code));
        });

    [Theory]
    [InlineData("Use `a`, not `b`.", "Use 'a', not 'b'.")]
    [InlineData("In `slug = 'a'`.", "In \"slug = 'a'\".")]
    [InlineData("Write ``order``.", "Write '`order`'.")]
    [InlineData("A lone ` stays.", "A lone ` stays.")]
    [InlineData("It ends in `", "It ends in `")]
    public void Backticks_become_quotes(string message, string expected) => Assert.Equal(expected, PlainText.Of(message));

    [Fact]
    public async Task A_healthy_key_has_actions_only_when_the_user_asks()
    {
        await using var project = new Project((File, Text));
        var server = await project.StartAsync();

        Assert.Empty(await TitlesAsync(0, 1, new { triggerKind = 2 }));
        Assert.Contains("Declare the effects of 'name'", await TitlesAsync(0, 1, new { triggerKind = 1 }));
        Assert.NotEmpty(await TitlesAsync(0, 1, new { triggerKind = 2, only = new[] { "refactor" } }));
        Assert.StartsWith("Change to", (await TitlesAsync(1, 15, new { triggerKind = 2 }))[0]);

        async Task<List<string>> TitlesAsync(int line, int character, object context)
        {
            var range = new { start = new { line, character }, end = new { line, character } };
            var textDocument = new { uri = server.UriOf(File) };
            var actions = await server.RequestAsync(
                "textDocument/codeAction",
                new
                {
                    textDocument,
                    range,
                    context,
                }
            );
            return [.. actions.AsArray().Select(action => (string)action["title"])];
        }
    }

    [Fact]
    public async Task A_client_without_literals_gets_commands_that_apply_the_edit()
    {
        await using var project = new Project((File, Text));
        var server = await project.StartAsync(all => all["textDocument"].AsObject().Remove("codeAction"));
        Assert.Null((await server.ShowsAsync(File, "unknown-key"))[0]["codeDescription"]);

        var command = (await project.AskAsync("codeAction", File, "nm|ae"))[0].AsObject();
        Assert.Equal(["arguments", "command", "title"], command.Select(field => field.Key).Order());
        await server.ExecuteAsync((string)command["command"], command["arguments"][0].DeepClone());

        var applied = await server.NotificationAsync("workspace/applyEdit");
        Assert.Equal(Text.Replace("nmae", "name"), project.After(applied["edit"])[File]);
    }

    [Fact]
    public async Task A_client_that_can_apply_no_edit_gets_no_actions()
    {
        await using var project = new Project((File, Text));
        await project.StartAsync(all => all.AsObject().Clear());
        Assert.Empty((await project.AskAsync("codeAction", File, "nm|ae")).AsArray());
    }
}
