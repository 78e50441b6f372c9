using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>Adds fields and list items to a valid configuration. It changes no value, and keeps all comments and layout.</summary>
internal sealed class ConfigurationMerge
{
    private readonly SourceText _text;

    /// <param name="text">The configuration, which may be empty.</param>
    /// <param name="fields">The fields to add where they are absent. The items of a list are always added.</param>
    public ConfigurationMerge(SourceText text, IReadOnlyList<JsonField> fields)
    {
        _text = text;
        if (JsonItem.Parse(text, []) is { } root)
            Merge(root, fields);
        else if (fields.Count > 0)
        {
            var start = text.Content is "" or [.., '\n'] ? "" : "\n";
            Edits.Add(new(new(text.Length, text.Length), Indent($"{start}{JsonField.RenderObject(fields)}\n", "")));
            Added.AddRange(fields.Select(each => each.Name));
        }
    }

    public List<TextEdit> Edits { get; } = [];

    /// <summary>The name of each added field, and each added item.</summary>
    public List<string> Added { get; } = [];

    private void Merge(JsonItem parent, IEnumerable<JsonField> fields)
    {
        List<JsonField> absent = [];
        foreach (var wanted in fields.Where(each => !each.IsEmpty))
        {
            var written = parent.Children.Find(child => child.Name == wanted.Name);
            if (written is null)
                absent.Add(wanted);
            else if (written.Kind == ValueKind.Map && wanted.Fields is { } inner)
                Merge(written, inner);
            else if (written.Kind == ValueKind.List && wanted.Items is { } items)
            {
                Prepend(written, string.Join(", ", items.Select(ValueJson.Quote)));
                Added.AddRange(items);
            }
            else if (written.Kind == ValueKind.Null && wanted.Json != "null")
            {
                Edits.Add(new(written.Span, Indent(wanted.Json, IndentAt(written.Span.Start))));
                Added.Add(wanted.Name);
            }
        }
        if (absent.Count == 0)
            return;
        Prepend(parent, JsonField.Render(absent));
        Added.AddRange(absent.Select(each => each.Name));
    }

    // New text goes first, where it needs no comma after a value that a comment may follow.
    private void Prepend(JsonItem parent, string json)
    {
        var (opened, outer) = (parent.Span.End, IndentAt(parent.Span.Start));
        var lineEnd = Lexical.LineEnd(_text.Content, opened);
        var rest = _text[new(opened, lineEnd)].Trim();
        var comma = parent.Children.Count > 0 ? "," : "";
        if (rest is [] or ['/', '/', ..])
        {
            var indent = parent.Children is [var first, ..]
                ? IndentAt((first.Name is null ? first.Span : first.NameSpan).Start)
                : $"{outer}  ";
            Edits.Add(new(new(lineEnd, lineEnd), Indent($"\n{json}{comma}", indent)));
        }
        else if (json.Contains('\n'))
            Edits.Add(new(new(opened, opened), Indent($"\n{json}{comma}", $"{outer}  ") + Indent(comma is "" ? "\n" : "\n ", outer)));
        else if (parent.Kind == ValueKind.List)
            Edits.Add(new(new(opened, opened), comma is "" ? json : $"{json}, "));
        else
            Edits.Add(new(new(opened, opened), comma is "" ? $" {json} " : $" {json},"));
    }

    private string Indent(string lines, string indent) => lines.Replace("\n", _text.NewLine + indent);

    private string IndentAt(int offset)
    {
        var line = _text[_text.LineSpan(_text.LineOf(offset))];
        return line[..^line.TrimStart(" \t").Length].ToString();
    }
}
