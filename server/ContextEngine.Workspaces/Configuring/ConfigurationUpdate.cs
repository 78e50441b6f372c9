using ContextEngine.Analysis.Sources;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>Works out what an existing configuration lacks, compared with the one that <see cref="ConfigurationTemplate"/> would write.</summary>
internal static class ConfigurationUpdate
{
    /// <param name="configuration">A configuration without errors.</param>
    /// <param name="sources">Its sources. Their profile gets the missing entries; without one, the first profile does.</param>
    /// <param name="sets">Its sets, including any manifests that it should list.</param>
    /// <param name="codeRoot">The folder in which to look for code.</param>
    public static ConfigurationMerge For(Configuration configuration, SetSources sources, IReadOnlyList<WorkspaceSet> sets, string codeRoot)
    {
        var profile = configuration.Profiles.FirstOrDefault(each => sources.Profile is null || each.Name == sources.Profile.Name);
        var needs = new ProfileRequirements(sets);
        var inputs = profile?.InputKeys.ToList() ?? [];
        foreach (var path in needs.Inputs.Keys.Where(path => inputs.Exists(given => Overlap(path, given))).ToList())
            needs.Inputs.Remove(path);
        foreach (var (name, _) in new Variables(sources).All)
            needs.Variables.Remove(name);
        // The template's `fileRoot` is only the default, so an existing profile does not need it.
        var entries = ConfigurationTemplate.ProfileFields(needs).Where(each => profile is null || each.Name != "fileRoot");

        var unlisted = sets.SelectMany(set => set.Manifests.Manifests)
            .Where(manifest => configuration.Lists(FolderTree.FolderOf(manifest.Path), manifest.Path) == false)
            .Select(manifest => manifest.Path)
            .Distinct();
        List<JsonField> fields =
        [
            configuration.Manifests is null
                ? ConfigurationTemplate.ManifestsField(configuration.Folder, ConfigurationTemplate.PathsToList(sets))
                : ConfigurationTemplate.ManifestsField(configuration.Folder, unlisted),
            ConfigurationTemplate.StoresField(needs),
            .. profile is null && entries.Any() ? ConfigurationTemplate.InitialFields : [],
            JsonField.OfObject("profiles", [JsonField.OfObject(profile?.Name ?? ConfigurationTemplate.ProfileName, entries)]),
        ];
        // An empty list means that the user wants no code to be checked.
        if (configuration.Code is not { Named: [] })
            fields.Insert(1, ConfigurationTemplate.CodeField(configuration.Folder, codeRoot, sets, configuration.Code?.Folders ?? []));
        return new(configuration.Text, fields);
    }

    private static bool Overlap(string a, string b) =>
        $"{a}.".StartsWith($"{b}.", StringComparison.Ordinal) || b.StartsWith($"{a}.", StringComparison.Ordinal);
}
