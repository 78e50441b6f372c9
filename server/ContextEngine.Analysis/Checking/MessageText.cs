using System.Buffers;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>Formats the parts that diagnostic messages have in common.</summary>
internal static class MessageText
{
    private const int MaxNameLength = 120;
    private const int MaxListItems = 8;
    private static readonly SearchValues<char> Invisible = SearchValues.Create("\u00A0\u00AD\u200B\u200E\u200F\u2060\u3000\uFEFF");

    /// <summary>Formats text as inline code: shortened, on one line, and with its own backticks replaced.</summary>
    public static string Code(string text) => $"`{EscapeInvisible(Phrases.Shorten(text, MaxNameLength)).Replace('`', '\'')}`";

    public static string Code(Key key) => Code(PathOf(key));

    public static string Code(Placeholder placeholder) => Code(placeholder.ToString());

    /// <summary>Formats names as <c>`a`, `b` and `c`</c>. A long list is truncated.</summary>
    public static string List(IEnumerable<string> names, string conjunction = "and")
    {
        var shown = names.Take(MaxListItems + 1).Select(Code).ToList();
        if (shown.Count > MaxListItems)
            shown[^1] = conjunction == "or" ? "another" : "more";
        return Phrases.List(shown, conjunction);
    }

    /// <summary>Names a block by its client and kind, such as <c>`KVS` store</c>.</summary>
    public static string Describe(Block block)
    {
        var kind = block.Kind == BlockKind.Load ? "load" : "store";
        return block.ClientName is { } client ? $"{Code(client)} {kind}" : kind;
    }

    /// <summary>The target that a map entry needs in order to fill the key: its path relative to the map's owner.</summary>
    public static string TargetFor(Key key, LoadMap map) => key.Path[map.Owner.Path.Length..].TrimStart('.');

    /// <summary>Formats a chain as key paths joined by arrows. The middle of a long chain is omitted.</summary>
    public static string Arrows(IReadOnlyList<Dependency> steps)
    {
        var paths = steps.Select(step => PathOf(step.To)).Prepend(PathOf(steps[0].From)).ToList();
        return string.Join(" → ", paths.Count <= MaxListItems + 1 ? paths : [.. paths.Take(4), "…", .. paths.TakeLast(2)]);
    }

    /// <summary>A related location for each step of a chain, up to the length that a <c>get</c> would follow.</summary>
    public static RelatedLocation[] RelatedLocations(FileCheck check, IEnumerable<Dependency> steps) =>
        [
            .. steps
                .Take(Limits.MaxChainLength)
                .Select(step =>
                    step.Via is { } via
                        ? check.Related(step.From.Manifest, via.Span, Explain(step, via))
                        : check.Related(step.To, $"{Code(step.From)} is built from its children, including {Code(step.To)}.")
                ),
        ];

    // Shows invisible characters. Otherwise a pasted zero-width space gives "Unknown client `KVS`. Did you mean `KVS`?"
    private static string EscapeInvisible(string text)
    {
        text = text.ReplaceLineEndings(" ");
        return text.AsSpan().ContainsAny(Invisible)
            ? string.Concat(text.Select(character => Invisible.Contains(character) ? $"<U+{(int)character:X4}>" : $"{character}"))
            : text;
    }

    private static string Explain(Dependency step, Placeholder via)
    {
        var from = Code(step.From);
        var to = step.To == step.From ? "itself" : Code(step.To);
        var inherited = via.DeclaredOn == step.From ? "" : $", which it inherits from {Code(via.DeclaredOn)}";
        return step.Kind switch
        {
            DependencyKind.Store => $"{from} needs {to} for its store{inherited}.",
            DependencyKind.Load => $"{from} needs {to} for its load{inherited}.",
            DependencyKind.Alias when via.DeclaredOn == step.From => $"{from} is an alias that needs {to}.",
            DependencyKind.Alias => $"{from} is part of the alias {Code(via.DeclaredOn)}, which needs {to}.",
            _ when via.DeclaredOn == step.From => $"{from} needs {to} for its default.",
            _ => $"{from} needs {to} for the default of {Code(via.DeclaredOn)}.",
        };
    }

    private static string PathOf(Key key) => key.Path.Length > 0 ? key.Path : key.Manifest.FileName;
}
