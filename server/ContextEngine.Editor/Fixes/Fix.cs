using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Fixes;

internal sealed record NewFile(string Path, string Content);

/// <summary>A quick fix: edits to one file, or a new file.</summary>
internal sealed record Fix(string Title, FileEdits? Edits, NewFile? Creates = null)
{
    /// <summary>Whether this is the most likely fix for its diagnostic. An editor may apply it without asking.</summary>
    public bool IsPreferred { get; init; }

    public static Fix? Of(string title, FileEdits? edits) => edits is null ? null : new(title, edits);

    public static Fix Of(string title, Manifest manifest, TextEdit edit) => new(title, new(manifest, [edit]));
}
