using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.KeyUses;

/// <summary>Finds the leaves that neither code nor a placeholder reaches. A use of a branch reaches every key under it.</summary>
internal sealed class UnusedKeys
{
    public const string Code = "unused-key";

    private const int MaxRelated = 5;

    private readonly HashSet<Key> _used = [];
    private readonly List<(KeyUseFile File, ComputedUse Use)> _computed = [];
    private readonly string? _whyIncomplete;

    /// <param name="set">The set.</param>
    /// <param name="files">The files that use the set.</param>
    /// <param name="whyIncomplete">Why the files may not show every use, as a clause. Null if they do.</param>
    public UnusedKeys(ManifestSet set, IEnumerable<LinkedFile> files, string? whyIncomplete)
    {
        _whyIncomplete = Array.Find(set.Manifests, manifest => manifest.HasSyntaxErrors) is { } broken
            ? $"{broken.FileName} has syntax errors"
            : whyIncomplete;
        _used.UnionWith(set.Manifests.SelectMany(manifest => manifest.Placeholders).Select(set.Resolve).OfType<Key>());
        foreach (var linked in files)
        {
            _used.UnionWith(
                linked.File.Uses.SelectMany(use => linked.SegmentsIn(set, use)).Where(last => last.IsLast).Select(last => last.Key)
            );
            _computed.AddRange(linked.File.Computed.Select(use => (linked.File, use)));
        }
    }

    public IEnumerable<Diagnostic> In(Manifest manifest) =>
        manifest.Keys.Where(key => key is { IsLeaf: true, Parent: not null } && !IsReached(key)).Select(Describe);

    private bool IsReached(Key? key) => key is not null && (_used.Contains(key) || IsReached(key.Parent));

    private Diagnostic Describe(Key key)
    {
        var computed = _computed.Where(each => each.Use.MayReach(key.Path)).Take(MaxRelated).ToList();
        var whyIncomplete = computed is [var (file, use), ..]
            ? $"the key at {file.Describe(use.Span)} is computed and could be this one"
            : _whyIncomplete;
        return new(
            Code,
            Severity.Info,
            SourceLocation.In(key.Manifest, key.NameSpan),
            whyIncomplete is null
                ? $"{MessageText.Code(key)} is not used by code or by another key."
                : $"{MessageText.Code(key)} may be unused: no code or key names it, but {whyIncomplete}.",
            whyIncomplete is null ? "Remove it, unless another application reads it." : "Check that before you remove it."
        )
        {
            Related = [.. computed.Select(each => new RelatedLocation(each.File.LocationOf(each.Use.Span), "This key is computed."))],
        };
    }
}
