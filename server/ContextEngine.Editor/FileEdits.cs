using System.Text;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor;

/// <summary>Edits to one file, sorted by position and not overlapping.</summary>
internal sealed record FileEdits(Manifest Manifest, IReadOnlyList<TextEdit> Edits)
{
    /// <summary>Sorts the edits, and drops any that repeats or overlaps an earlier one.</summary>
    public static FileEdits Of(Manifest manifest, IEnumerable<TextEdit> edits)
    {
        var kept = new List<TextEdit>();
        foreach (var edit in edits.Distinct().OrderBy(edit => edit.Span.Start).ThenBy(edit => edit.Span.End))
        {
            if (kept is not [.., var last] || last.Span.End <= edit.Span.Start)
                kept.Add(edit);
        }
        return new(manifest, kept);
    }

    public SourceText Apply()
    {
        var content = Manifest.Text.Content;
        var result = new StringBuilder();
        var at = 0;
        foreach (var edit in Edits)
        {
            result.Append(content, at, edit.Span.Start - at).Append(edit.NewText);
            at = edit.Span.End;
        }
        return new(result.Append(content, at, content.Length - at).ToString());
    }
}
