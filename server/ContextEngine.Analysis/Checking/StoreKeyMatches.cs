using ContextEngine.Analysis.Contracts;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>Finds the records that can be stored under the same store key as a given one.</summary>
internal static class StoreKeyMatches
{
    // Keeps the check linear when thousands of store keys have one shape.
    private const int MaxCompared = 32;

    public static StoreKeyPattern PatternOf(FileCheck check, Record record) =>
        StoreKeyPattern.Of(record, placeholder => StoreKeyPattern.Of(placeholder, check));

    /// <summary>Other records with the same client and a store key of the same shape.</summary>
    public static IEnumerable<(Record Record, StoreKeyPattern Pattern)> Of(FileCheck check, Record record, StoreKeyPattern pattern) =>
        check
            .Files.RecordsWithSameHash(record)
            .Take(MaxCompared)
            .Where(other => other.Owner != record.Owner && MayCompare(check, other.Owner.Manifest))
            .Where(other => FileStoreKeys.HaveSameClient(other, record))
            .Select(other => (Record: other, Pattern: PatternOf(check, other)))
            .Where(other => other.Pattern.Shape == pattern.Shape);

    /// <summary>
    /// A text that is equal for two records that contain the same data whenever their store keys are equal. Null if the manifest does
    /// not tell what the record contains. The text may contain secrets, so never print it.
    /// </summary>
    public static string? ContentOf(FileCheck check, Record record, StoreKeyPattern pattern)
    {
        var owner = record.Owner;
        var loads = RecordLoads.Of(record).Select(key => $"{Relative(key)}\0{Describe(key.CoveringLoad!)}").ToList();
        // An HTTP store without a load is the source itself: one URL is one resource, whoever asks for it.
        if (loads.Count == 0 && record.Client != ClientKind.Http)
            return null;
        return string.Join('\n', (loads.Count > 0 ? loads : owner.Descendants.Select(Relative)).Order(StringComparer.Ordinal));

        string Relative(Key key) => key.Path[owner.Path.Length..];

        string Describe(Block load)
        {
            var properties = load
                .Properties.Where(property => property.Value is not null && load.Reads(property.Kind))
                .Select(property => $"{property.Name}\0{string.Concat(DiffText.ToCompare(property.Value, Render).Split())}");
            var map = load.RowMap?.Entries.Select(entry => $"{entry.Target}\0{entry.Source}") ?? [];
            var belowOwner = load.Owner.Contains(owner) ? owner.Path[load.Owner.Path.Length..] : "";
            return $"{load.Client}\0{load.IsMany}\0{belowOwner}\0{string.Join('\0', properties.Concat(map).Order(StringComparer.Ordinal))}";
        }

        // A variable of the store key is named by its position, which is the same in both records.
        string Render(Placeholder placeholder) =>
            StoreKeyPattern
                .Of(placeholder, check)
                .Render(path => Array.IndexOf(pattern.Variables, path) is >= 0 and var at ? $"{at}" : path);
    }

    // Files reported as `ambiguous-file` are probably copies of each other, so they are not compared.
    private static bool MayCompare(FileCheck check, Manifest other) =>
        other == check.Manifest || (!check.Files.IsAmbiguous(other.Name) && !check.Files.IsAmbiguous(check.Manifest.Name));
}
