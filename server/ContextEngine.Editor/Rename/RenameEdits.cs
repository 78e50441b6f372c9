using ContextEngine.Editor.FindReferences;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Rename;

/// <summary>Replaces each occurrence of the old name, quoting the new name as that occurrence requires.</summary>
internal sealed class RenameEdits(HashSet<Key> renamed, string name)
{
    public static List<FileEdits> Of(ManifestSet set, HashSet<Key> renamed, string name)
    {
        var writer = new RenameEdits(renamed, name);
        List<Mention> mentions = [.. renamed.Where(key => key.Parent is not null).Select(Mentions.Declaring)];
        foreach (var keys in renamed.GroupBy(key => key.Manifest))
        {
            mentions.AddRange(References.Uses(set, [.. keys], set.Manifests));

            // An existing short path that equals the new name may become ambiguous.
            mentions.AddRange(
                keys.Key.Placeholders.Where(placeholder => placeholder.WrittenPath == name && writer.WouldBeAmbiguous(placeholder))
                    .SelectMany(placeholder => Mentions.In(set, placeholder))
            );
        }
        return [.. mentions.GroupBy(mention => mention.In, (manifest, inFile) => FileEdits.Of(manifest, inFile.Select(writer.Edit)))];
    }

    private TextEdit Edit(Mention mention)
    {
        var scalar = mention.Scalar;
        if (mention.Placeholder is { } placeholder)
            return new(mention.Span, YamlText.Inside(scalar.Style, WouldBeAmbiguous(placeholder) ? PathOf(mention.Key) : name));

        var whole = string.Concat(
            scalar.Value.AsSpan(0, mention.Start),
            name,
            scalar.Value.AsSpan(mention.Start + mention.Key.Name.Length)
        );
        return scalar.Style == ScalarStyle.Plain && !YamlText.CanBePlain(whole, inFlow: true)
            ? new(scalar.Span, YamlText.Quoted(whole))
            : new(scalar.Style == ScalarStyle.Plain ? mention.Span : mention.NameSpan, YamlText.Inside(scalar.Style, name));
    }

    /// <summary>Whether a short path would match both a sibling and a child after the rename. It is then replaced by the full path.</summary>
    private bool WouldBeAmbiguous(Placeholder placeholder)
    {
        if (placeholder is not { ShortTarget: { } target, DeclaredOn: { Parent: { } parent } key })
            return false;
        return ChildOf(key) is { } child && ChildOf(parent) is { } sibling && (sibling != key || target != child);

        Key? ChildOf(Key above) =>
            above.Child(name) ?? (above.Child(renamed.First().Name) is { } old && renamed.Contains(old) ? old : null);
    }

    private string PathOf(Key key)
    {
        var last = renamed.Contains(key) ? name : key.Name;
        return key.Parent is null ? last : $"{PathOf(key.Parent)}.{last}";
    }
}
