using ContextEngine.Analysis.Graph;
using ContextEngine.Editor.Cards;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Runtime.Tracing;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Lsp.Views;

/// <summary>Lists the request inputs that the evaluation panel shows for a key.</summary>
internal static class InputsView
{
    private const int MaxInputs = 50;

    public static void Register(Routes routes) => ViewRequest.Register(routes, "inputs", Answer);

    private static InputItem[]? Answer(RequestContext context, ManifestFile file, ViewRequest request)
    {
        if (request.KeyIn(file) is not { } key)
            return null;
        var configuration = file.Set.Configuration;
        var profile = configuration?.Profiles.FirstOrDefault(known => known.Name == request.Profile) ?? configuration?.DefaultProfile;
        var inputs = DependencyGraph.Of(file.Set.Manifests, file.Set.AnalysisOptions).InputsOf(key).Take(MaxInputs);
        return
        [
            .. inputs
                .OrderBy(input => input.Manifest.FileName, StringComparer.Ordinal)
                .ThenBy(input => input.Index)
                .Select(input => new InputItem(input.Path, input.Type, input.Description, IsSecret(input), DisplayValueOf(input, profile))),
        ];
    }

    /// <summary>A branch is entered as one JSON string, so it is secret if any of its descendants is.</summary>
    private static bool IsSecret(Key key) => key.IsSecret || key.Descendants.Any(under => under.IsSecret);

    private static string? DisplayValueOf(Key key, Profile? profile)
    {
        if (profile is null || (FromInputs(key, profile) ?? FromMemory(key, profile)) is not { Kind: not ValueKind.Null } value)
            return key.Default is { } written ? ValueText.Of(written, key.IsSecret) : null;
        var masker = new Masker(reveal: false);
        var shown = masker.Show(masker.Mark(value, key));
        return shown.Kind == ValueKind.Text ? shown.Text : shown.ToString();
    }

    private static Value? FromInputs(Key key, Profile profile) =>
        profile.Input(key.Path) ?? (key.Parent is { } parent ? FromInputs(parent, profile)?[key.Name] : null);

    private static Value? FromMemory(Key key, Profile profile) =>
        key switch
        {
            { Record: { Client: ClientKind.InMemory } record }
                when profile.Memory(record.StoreKey?.Text ?? record.Owner.Path) is { } stored => stored.PartOf(record.Owner, key),
            { CoveringLoad: { Client: ClientKind.InMemory, Map: null } load } when load[PropertyKind.Key]?.Text is { } name => profile
                .Memory(name)
                .PartOf(load.Owner, key),
            _ => null,
        };

    private sealed record InputItem(string Key, string? Type, string? Description, bool Secret, string? Given);
}
