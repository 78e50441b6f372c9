using System.Text.Json.Nodes;
using ContextEngine.Lsp.Tests.Features;

namespace ContextEngine.Lsp.Tests.Authoring;

/// <summary>Does what the extension does with the replies that create and change files.</summary>
internal static class ClientSteps
{
    public const string Script = """
        CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
        CREATE VIEW names AS SELECT name FROM users;
        """;

    public static Task<JsonNode> SendAsync(this Project project, string method, string file, object more = null)
    {
        var parameters = System.Text.Json.JsonSerializer.SerializeToNode(more ?? new { });
        parameters["uri"] = project.Server.UriOf(file);
        return project.Server.RequestAsync($"contextEngine/{method}", parameters);
    }

    public static void Write(this Project project, string file, string text)
    {
        project.Folder.Write(file, text);
        project.Server.Watched(1, file);
    }

    /// <summary>Applies a change to a configuration, and returns its new text.</summary>
    public static string Apply(this Project project, JsonNode change)
    {
        var file = project.NameOf(change["uri"]);
        if (!File.Exists(project.Folder.PathOf(file)))
            project.Folder.Write(file, "");
        var edit = new JsonObject
        {
            ["textDocument"] = new JsonObject { ["uri"] = (string)change["uri"] },
            ["edits"] = change["edits"].DeepClone(),
        };
        var text = project.After(new JsonObject { ["documentChanges"] = new JsonArray(edit) })[file];
        project.Write(file, text);
        return text;
    }

    public static async Task AssertNoDiagnosticsAsync(this Project project) =>
        Assert.Empty((await project.Server.ShownAsync()).Values.SelectMany(list => list).Select(each => (string)each["message"]));
}
