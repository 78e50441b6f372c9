using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Compile;

/// <summary>Compiles the entries of a <c>map</c> into a tree of targets.</summary>
internal static class MapCompiler
{
    public static void Compile(Property property, YamlMapping mapping)
    {
        var root = new MapNode("");
        var entries = new MapEntry[mapping.Entries.Length];
        List<PropertyError>? errors = null;
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] = new(mapping.Entries[i]);
            if ((AddTarget(root, entries[i]) ?? CheckSource(mapping.Entries[i])) is { } error)
                (errors ??= []).Add(error);
        }
        property.Map = new(property.DeclaredOn, entries, root);
        if (errors is not null)
            property.Errors = [.. errors];
    }

    /// <summary>Compiles a <c>pick</c> into a map whose only target is the whole value.</summary>
    public static void CompilePick(Property property)
    {
        var entry = new MapEntry(property.Entry, isPick: true);
        property.Map = new(property.DeclaredOn, [entry], new("") { Entry = entry });
        if (CheckPick(property, entry.Source) is { } error)
            property.Errors = [error];
    }

    private static PropertyError? CheckPick(Property pick, string source)
    {
        if (Array.Exists(pick.Block.OwnProperties, own => own is { Kind: PropertyKind.Map, IsRemoval: false }))
            return new(
                pick.Entry.Key.Span,
                "A load cannot have both `map` and `pick`.",
                "Keep `pick` for one value, or `map` for an object."
            );
        if (source.Length == 0)
            return new(pick.Entry.Value.Span, "`pick` must be the name of one column, variable or field.", "To read several, use `map`.");
        return PlaceholderScanner.Next(source, 0) is null
            ? null
            : new(pick.Entry.Value.Span, "Placeholders are not allowed in `pick`.", "Write the name itself.");
    }

    private static PropertyError? AddTarget(MapNode node, MapEntry entry)
    {
        var target = entry.Target;
        var span = entry.Entry.Key.Span;
        if (CheckNoPlaceholder(entry.Entry.Key) is { } placeholder)
            return placeholder;
        if (DottedName.HasEmptyName(target))
            return new(span, $"The target `{target}` contains an empty name.", "Separate the names with single dots.");
        if (target.AsSpan().Count('.') >= Limits.MaxNestingLevels)
            return new(span, $"The target has more than {Limits.MaxNestingLevels} levels.", "Nest the keys less deeply.");
        foreach (var range in target.AsSpan().Split('.'))
        {
            if (node.Entry is not null)
                break;
            var name = target[range];
            node = node.Child(name) ?? node.Add(name);
        }
        if (node.Entry is null && node.Children.Count == 0)
        {
            node.Entry = entry;
            return null;
        }
        while (node.Entry is null)
            node = node.Children[0];
        return new(
            span,
            $"The targets `{node.Entry.Target}` and `{target}` overlap, so one would overwrite the other.",
            "Keep only one of them."
        );
    }

    private static PropertyError? CheckSource(YamlEntry entry) =>
        entry.Value switch
        {
            YamlScalar { IsNull: true } or YamlScalar { Value: "" } => new(
                entry.Key.Span,
                $"The target `{entry.Name}` has no source.",
                $"Name the column, variable or field that fills it, as in `{entry.Name}: {entry.Name}`."
            ),
            YamlScalar source => CheckNoPlaceholder(source),
            _ => new(
                entry.Key.Span,
                $"The source of `{entry.Name}` must be the name of one column, variable or field.",
                $"To nest, put dots in the target: `{entry.Name}.field: source`."
            ),
        };

    private static PropertyError? CheckNoPlaceholder(YamlScalar scalar) =>
        PlaceholderScanner.Next(scalar.Value, 0) is { } found
            ? new(
                scalar.SourceSpan(found.Start, found.End),
                "Placeholders are not allowed in a `map`.",
                "Write the name itself. To copy another key's value, use the placeholder as the key's default."
            )
            : null;
}
