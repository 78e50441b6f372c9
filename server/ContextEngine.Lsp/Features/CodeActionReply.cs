using ContextEngine.Lsp.Hosting;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

/// <summary>Gives code actions the form that the client declares: literals, or else commands that make the server send the edit.</summary>
internal static class CodeActionReply
{
    public const string ApplyEdit = "contextEngine.server.applyEdit";

    public static object? Of(RequestContext context, List<CodeAction>? actions)
    {
        var plain = actions?.ConvertAll(action => action with { Title = PlainText.Of(action.Title) });
        if (plain is null || context.Client.Supports("textDocument.codeAction.codeActionLiteralSupport"))
            return plain;
        return context.Client.Supports("workspace.applyEdit") ? plain.ConvertAll(CommandOf) : [];
    }

    /// <summary>Runs the <see cref="ApplyEdit"/> command.</summary>
    public static void Apply(Session session, JToken? argument)
    {
        if (argument.At("edit") is not JObject)
            throw new RequestFailedException($"{ApplyEdit} takes one object with an edit.", RequestFailedException.InvalidParams);
        session.InBackground("Applying a code action", () => session.Connection.SendRequestAsync(WorkspaceNames.ApplyEdit, argument));
    }

    private static Command CommandOf(CodeAction action) =>
        new()
        {
            Title = action.Title,
            Name = ApplyEdit,
            Arguments = [new JObject { ["label"] = action.Title, ["edit"] = ProtocolJson.Write(action.Edit) }],
        };
}
