using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using Newtonsoft.Json.Linq;

namespace ContextEngine.Lsp.Hosting;

/// <summary>Tells the workspace which profiles the user has selected in the editor, so that checks use the same one as evaluations.</summary>
internal sealed class ProfileSync(Session session)
{
    public void Register(Routes routes) => routes.Message("contextEngine/selectProfiles", (json, _) =>
        {
            Select(json);
            session.Publisher.Wake();
            return Task.FromResult<JToken>(JValue.CreateNull());
        });

    /// <param name="json">The parameters of the request, or the initialization options.</param>
    public void Select(JToken? json)
    {
        Dictionary<string, string> selected = new(CanonicalPath.Comparer);
        foreach (var (uri, profile) in json.At("profiles") as JObject ?? [])
        {
            if (profile is JValue { Value: string name })
                selected[session.Documents.PathOf(uri)] = name;
        }
        session.Workspace.SelectProfiles(Environment.GetEnvironmentVariable(ProfileResolver.Variable), selected);
    }
}
