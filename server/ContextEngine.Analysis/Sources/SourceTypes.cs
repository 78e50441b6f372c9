using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Databases;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Sources;

/// <summary>The type of the value that a load gives a key.</summary>
/// <param name="Compatible">The types that the key may declare.</param>
/// <param name="Name">The type to declare, from <see cref="Vocabulary.Types"/>.</param>
/// <param name="Origin">What has that type, as the middle of a sentence, such as "the column `users.id`".</param>
internal sealed record SourceType(ValueTypes Compatible, string Name, string Origin);

/// <summary>Finds the type of the column, field or variable that a key is loaded from.</summary>
internal static class SourceTypes
{
    /// <summary>Returns null if the type is unknown.</summary>
    public static SourceType? Of(SetSources sources, Key key)
    {
        if (key.CoveringLoad is not { IsComplete: true } load)
            return null;
        if (load.IsMany)
            return new(ValueTypes.List, "list", "a load with `many`");
        var entry = EntryOf(load, key);
        return load.Client switch
        {
            ClientKind.Db when entry is not null => ColumnTypes.Of(sources, load, entry),
            ClientKind.Http or ClientKind.File => LoadResult.TypeOf(sources, load, key),
            ClientKind.Env when entry is not null => new(
                ValueTypes.String | ValueTypes.Datetime,
                "string",
                $"the variable {MessageText.Code(entry.Source)}"
            ),
            _ => null,
        };
    }

    /// <summary>The map entry or <c>pick</c> whose target is exactly this key, and not one of its ancestors.</summary>
    public static MapEntry? EntryOf(Block load, Key key)
    {
        if (key == load.Owner)
            return load.IsMany ? null : load.Pick;
        return load.Map is not { } map || map.NodeOf(key.Parent!)?.Entry is not null ? null : map.NodeOf(key)?.Entry;
    }
}
