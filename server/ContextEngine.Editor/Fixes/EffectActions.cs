using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Fixes;

/// <summary>Code actions that write and update <c># effect:</c> comments. An existing wildcard is kept while it matches some effect.</summary>
internal static class EffectActions
{
    private const int MaxLineLength = 120;

    /// <summary>The actions for the key whose name or effect comment is on the cursor's line. The first line also has one for the file.</summary>
    public static List<Fix> At(DependencyGraph graph, Manifest manifest, int offset)
    {
        if (manifest.HasSyntaxErrors)
            return [];
        var line = manifest.Text.LineSpan(manifest.Text.LineOf(offset));
        List<Key> keys = [];
        if (manifest.Text[line].TrimStart() is ['#', ..])
            keys.AddRange(CommentAt(manifest, line) is { } comment ? [comment.Key] : []);
        else
            keys.AddRange(
                manifest
                    .Keys.Skip(1)
                    .Where(key => line.Contains(key.NameSpan) && Layout.StartsLine(manifest.Text, key.NameSpan.Start))
                    .Take(1)
            );
        if (line.Start == 0 && manifest.Keys.Length > 1 && !keys.Contains(manifest.Root))
            keys.Add(manifest.Root);
        return [.. keys.Select(key => DeclareOrUpdate(graph, key)).OfType<Fix>()];
    }

    /// <summary>Adds the missing effects to the comment at a span. It never removes any.</summary>
    public static Fix? Extend(DependencyGraph graph, Manifest manifest, TextSpan span)
    {
        if (CommentAt(manifest, span) is not { } comment)
            return null;
        List<Effect> declared = [.. comment.Effects];
        var missing = Missing(EffectsOf(graph, comment.Key), declared);
        var what = missing is [var only] ? $"`{only}`" : $"{missing.Count:N0} effects";
        return new(
            $"Add {what} to the effect comment{(comment.Key.Parent is null ? " of this file" : "")}",
            Rewrite(comment, [.. declared, .. missing])
        );
    }

    private static EffectComment? CommentAt(Manifest manifest, TextSpan span) =>
        manifest.Text[span].Contains(EffectComment.Prefix, StringComparison.Ordinal)
            ? EffectComment.AllIn(manifest).Find(comment => comment.Lines.Exists(line => span.Touches(line.Span.Start)))
            : null;

    private static Fix? DeclareOrUpdate(DependencyGraph graph, Key key)
    {
        var effects = EffectsOf(graph, key);
        var subject = key.Parent is null ? "this file" : $"`{key.Name}`";
        if (EffectComment.Of(key) is not { } comment)
            return Fix.Of($"Declare the effects of {subject}", key.Manifest, Insert(key, effects));
        var used = comment.Effects.Where(declared => effects.Exists(declared.Covers)).ToList();
        var missing = Missing(effects, used);
        return comment.IsValid && missing.Count == 0 && used.Count == comment.Effects.Count()
            ? null
            : new($"Update the effect comment of {subject}", Rewrite(comment, [.. used, .. missing]));
    }

    // Under a YAML anchor, one comment applies to a key at each use of the anchor.
    private static List<Effect> EffectsOf(DependencyGraph graph, Key key) =>
        [
            .. graph
                .EffectsOf(key.Manifest.Keys.Where(other => key.Parent is null || other.NameSpan == key.NameSpan))
                .Select(found => found.Effect),
        ];

    private static List<Effect> Missing(List<Effect> effects, List<Effect> declared) =>
        effects.FindAll(effect => !declared.Exists(each => each.Covers(effect)));

    private static TextEdit Insert(Key key, List<Effect> effects)
    {
        var text = key.Manifest.Text;
        // Insert above any ignore comments, which must stay directly above their line.
        var above = KeyComments.Above(key);
        var at = key.Parent is null ? (text.Content is ['\uFEFF', ..] ? 1 : 0) : key.NameSpan.Start;
        for (
            var i = above.Count - 1;
            key.Parent is not null && i >= 0 && text[above[i]].Contains("context-engine:", StringComparison.Ordinal);
            i--
        )
            at = above[i].Start;
        var indent = Layout.ColumnOf(text, at);
        var after = key.Parent is null ? text.NewLine : new(' ', indent);
        return new(new(at, at), Render(effects, text, indent) + text.NewLine + after);
    }

    // Replace the first comment line with the new list and remove the others. Trailing remarks are kept.
    private static FileEdits Rewrite(EffectComment comment, List<Effect> effects)
    {
        var text = comment.Key.Manifest.Text;
        var edits = new List<TextEdit>();
        foreach (var span in comment.Lines.Select(line => line.Span))
        {
            var listEnd = Math.Max(text[span].IndexOf(EffectComment.Prefix), text[span].LastIndexOf('>'));
            var remark = text[span][listEnd..].IndexOf(" #") is var at and >= 0 ? text[span][(listEnd + at)..].ToString() : "";
            if (edits.Count == 0)
                edits.Add(new(span, Render(effects, text, Layout.ColumnOf(text, span.Start)) + remark));
            else if (remark.Length > 0)
                edits.Add(new(span, remark.TrimStart()));
            else
                edits.Add(new(new(text.LineSpan(text.LineOf(span.Start) - 1).End, span.End), ""));
        }
        return new(comment.Key.Manifest, edits);
    }

    private static string Render(List<Effect> effects, SourceText text, int indent)
    {
        const string Opening = $"# {EffectComment.Prefix} ";
        List<List<Effect>> lines =
        [
            [],
        ];
        foreach (var effect in effects.Distinct().Order())
        {
            if (lines[^1].Count > 0 && indent + Opening.Length + EffectText.Render([.. lines[^1], effect]).Length > MaxLineLength)
                lines.Add([]);
            lines[^1].Add(effect);
        }
        return string.Join(text.NewLine + new string(' ', indent), lines.Select(line => Opening + EffectText.Render(line)));
    }
}
