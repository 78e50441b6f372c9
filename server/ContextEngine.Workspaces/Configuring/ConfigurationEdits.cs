using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>Computes text edits to a configuration, which keep its comments and layout.</summary>
internal static class ConfigurationEdits
{
    /// <summary>Renames keys in the profiles' inputs: in an input's path, and in the fields of one that is given as an object.</summary>
    /// <param name="configuration">The configuration.</param>
    /// <param name="sets">Its sets.</param>
    /// <param name="keys">The keys that are renamed.</param>
    /// <param name="name">Their new name.</param>
    /// <param name="warnings">Receives a sentence for each input that is not renamed because another set needs it.</param>
    public static IEnumerable<TextEdit> RenameInputs(
        Configuration configuration,
        WorkspaceSet[] sets,
        HashSet<Key> keys,
        string name,
        List<string> warnings
    )
    {
        List<TextEdit> edits = [];
        foreach (var input in configuration.Profiles.SelectMany(profile => profile.Section("inputs")))
        {
            var named = sets.Select(set => set.Manifests.Find(input.Name).Key).OfType<Key>().ToList();
            var path = input.Name!.Split('.');
            var ancestors = named;
            for (var segment = path.Length - 1; segment >= 0; segment--)
            {
                if (IsRenamed(ancestors, input))
                    path[segment] = name;
                ancestors = [.. ancestors.Select(key => key.Parent).OfType<Key>()];
            }
            if (string.Join('.', path) is var renamed && renamed != input.Name)
                edits.Add(new(input.NameSpan, ValueJson.Quote(renamed)));
            RenameFields(input, named);
        }
        return edits;

        void RenameFields(JsonItem item, List<Key> named)
        {
            foreach (var field in item.Kind == ValueKind.Map ? item.Children : [])
            {
                var children = named.Select(key => key.Child(field.Name)).OfType<Key>().ToList();
                if (IsRenamed(children, field))
                    edits.Add(new(field.NameSpan, ValueJson.Quote(name)));
                RenameFields(field, children);
            }
        }

        bool IsRenamed(List<Key> named, JsonItem item)
        {
            var count = named.Count(keys.Contains);
            if (count > 0 && count < named.Count)
                warnings.Add(
                    $"Another set also uses `{item.Field}` in {Configuration.FileName}, so it keeps the old name. Add an input with the new one."
                );
            return count > 0 && count == named.Count;
        }
    }

    /// <summary>Makes the entries of <c>manifests</c> and <c>code</c> follow a file or folder that moves.</summary>
    public static IEnumerable<TextEdit> MovePath(Configuration configuration, string from, string to)
    {
        // The paths are relative, so they move together with the configuration.
        if (CanonicalPath.IsWithin(configuration.Path, from) || JsonItem.Parse(configuration.Text, []) is not { } root)
            yield break;
        foreach (var item in (root["manifests"]?.Children ?? []).Concat(root["code"]?.Children ?? []))
        {
            if (CodeSettings.PathOf(configuration.Folder, item) is not { } path || !CanonicalPath.IsWithin(path, from))
                continue;
            // Keep the spelling of the folder, which may be a link, if only the last name changes.
            var written = item.Text!.TrimEnd('/', '\\');
            var moved =
                path == from
                && Path.GetDirectoryName(from) == Path.GetDirectoryName(to)
                && written.EndsWith(Path.GetFileName(from), StringComparison.Ordinal)
                    ? written[..^Path.GetFileName(from).Length] + Path.GetFileName(to)
                    : CanonicalPath.Relative(configuration.Folder, to + path[from.Length..]);
            yield return new(item.Span, ValueJson.Quote(moved));
        }
    }

    /// <summary>Adds <c>code</c> as the first field. Null if the file is not an object, or already has the field.</summary>
    public static TextEdit? AddCode(Configuration configuration, IEnumerable<string> folders)
    {
        var text = configuration.Text;
        if (JsonItem.Parse(text, []) is not { Kind: ValueKind.Map } root || root.Children.Exists(field => field.Name == "code"))
            return null;
        var added = $"\"code\": {JsonField.RenderList(folders)}";
        if (root.Children is not [{ NameSpan.Start: var first }, ..])
            return new(new(root.Span.End, root.Span.End), added);
        var indent = text[new(text.LineSpan(text.LineOf(first)).Start, first)];
        return new(new(root.Span.End, root.Span.End), indent.IsWhiteSpace() ? $"{text.NewLine}{indent}{added}," : $" {added},");
    }
}
