using System.Text.Json.Nodes;
using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Features;

public sealed class WorkspaceRenameTests
{
    private const string Configuration = "context-engine.json";

    [Fact]
    public async Task The_configuration_follows_keys_files_and_folders()
    {
        const string Text = """
            { "manifests": ["./m/shop.yml", "m/page.yml"], "profiles": { "a": { "inputs": {
              "shop": { "user": { "id": 1 }, "id": 2 }, "shop.user": { "id": 3 }, "shop.user.id": 4 } } } }
            """;
        await using var project = new Project(
            (Configuration, Text),
            ("m/shop.yml", "user:\n  id:\nid:\n"),
            ("m/page.yml", "a: ${shop.id}"),
            ("m/other.yml", "")
        );
        var server = await project.StartAsync();

        var key = project.After(await project.AskAsync("rename", "m/shop.yml", "  i|d", "no"));
        Assert.Equal(Text.Replace("id\": 1", "no\": 1").Replace("id\": 3", "no\": 3").Replace("id\": 4", "no\": 4"), key[Configuration]);
        var file = project.After(await project.AskAsync("rename", "m/page.yml", "sh|op", "mall"));
        Assert.Equal(Text.Replace("shop", "mall"), file[Configuration]);
        Assert.Equal(Text.Replace("shop.yml", "shop.yaml"), await MoveAsync("m/shop.yml", "m/shop.yaml"));
        Assert.Equal(Text.Replace("./m/", "n/").Replace("m/", "n/"), await MoveAsync("m", "n"));

        var refusal = await Assert.ThrowsAsync<LspErrorException>(() => project.AskAsync("rename", "m/page.yml", "sh|op", "other"));
        Assert.Equal("The file other.yml already exists.", refusal.Message);
        await MoveAsync("m/shop.yml", "m/two words.yml");
        Assert.Contains(
            "were not updated. A name cannot contain white space",
            (string)(await server.NotificationAsync("window/showMessage"))["message"]
        );

        async Task<string> MoveAsync(string from, string to)
        {
            var files = new[] { new { oldUri = server.UriOf(from), newUri = server.UriOf(to) } };
            return project.After(await server.RequestAsync("workspace/willRenameFiles", new { files }))[Configuration];
        }
    }

    [Fact]
    public async Task A_second_set_that_links_the_file_is_edited_too()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Creating a link needs a privilege.");
        await using var project = new Project(
            (Configuration, """{ "manifests": ["a", "b"], "profiles": { "a": { "inputs": { "shared.id": 1 } } } }"""),
            ("a/shared.yml", "id:\nlabel: ${own.name}"),
            ("a/own.yml", "name: a${shared.id}"),
            ("b/own.yml", "name: b${shared.id}")
        );
        File.CreateSymbolicLink(project.Folder.PathOf("b/shared.yml"), "../a/shared.yml");
        await project.StartAsync();

        var after = project.After(await project.AskAsync("rename", "a/shared.yml", "i|d", "no"));
        Assert.Equal(["a/own.yml", "a/shared.yml", "b/own.yml", Configuration], after.Keys.Order());
        Assert.Equal("name: b${shared.no}", after["b/own.yml"]);
        Assert.Equal("title: b${shared.id}", project.After(await project.AskAsync("rename", "a/own.yml", "na|me", "title"))["b/own.yml"]);

        Assert.Contains("is a symbolic link to shared.yml", await RefusalAsync("a/own.yml", "sha|red"));
        project.Open("a/shared.yml", "\nid:\n");
        Assert.Contains("has unsaved changes", await RefusalAsync("a/shared.yml", "i|d"));

        async Task<string> RefusalAsync(string file, string marked) =>
            (await Assert.ThrowsAsync<LspErrorException>(() => project.AskAsync("rename", file, marked, "fresh"))).Message;
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_rename_that_strands_data_asks_first_or_else_warns(bool canAsk)
    {
        await using var project = new Project(
            ("shop.yml", "cart:\n  _store: {client: KVS, key: cart}\n  note:\ntext: ${shop.cart.note}\n")
        );
        var server = await project.StartAsync(capabilities =>
            capabilities["workspace"]["workspaceEdit"]["changeAnnotationSupport"] = canAsk ? new JsonObject() : null
        );

        var edit = await project.AskAsync("rename", "shop.yml", "no|te", "memo");
        Assert.Contains("  memo:\ntext: ${shop.cart.memo}", project.After(edit)["shop.yml"]);
        Assert.All(edit["documentChanges"][0]["edits"].AsArray(), each =>
            Assert.Equal(canAsk ? "confirm" : null, (string)each["annotationId"])
        );
        var annotation = edit["changeAnnotations"]?["confirm"];
        Assert.Equal(canAsk ? true : null, (bool?)annotation?["needsConfirmation"]);
        Assert.Contains(
            "No load can restore them",
            (string)(canAsk ? annotation["label"] : (await server.NotificationAsync("window/showMessage"))["message"])
        );
        Assert.Null((await project.AskAsync("rename", "shop.yml", "ca|rt", "basket"))["changeAnnotations"]);
    }
}
