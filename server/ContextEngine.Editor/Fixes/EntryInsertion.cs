using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Fixes;

/// <summary>Inserts entries into a file, matching its indentation, YAML style and line endings. Comments are never moved or removed.</summary>
internal sealed class EntryInsertion(Manifest manifest, NewEntry[] entries)
{
    private readonly SourceText _text = manifest.Text;
    private readonly string _step = Layout.IndentStep(manifest);

    /// <summary>Adds children to a key. Returns null if the key has a default other than <c>{}</c>, or its value is a YAML alias.</summary>
    public static FileEdits? Under(Key key, params NewEntry[] entries)
    {
        if (key.Default is not null && key.Entry.Value is not YamlMapping { Entries: [] })
            return null;
        var insertion = new EntryInsertion(key.Manifest, entries);
        return key.Parent is null ? insertion.AtRoot() : insertion.Under(key.Entry, first: false);
    }

    /// <summary>Adds entries to the mapping of a block or property. Returns null if that mapping is a YAML alias.</summary>
    public static FileEdits? Under(Manifest manifest, YamlEntry parent, bool first, params NewEntry[] entries) =>
        new EntryInsertion(manifest, entries).Under(parent, first);

    /// <summary>Adds a block to a key. A default that is written on the key moves to <c>_state.default</c>.</summary>
    public static FileEdits? OfBlock(Key key, NewEntry block)
    {
        var manifest = key.Manifest;
        var value = key.Entry.Value;
        if (key.Parent is null)
            return new EntryInsertion(manifest, [block]).AtRoot();
        if (value is YamlMapping { Entries: [_, ..] } || value.IsNull)
            return new EntryInsertion(manifest, [block]).Under(key.Entry, first: true);

        var written = new TextSpan(Layout.AfterColon(manifest.Text, key.Entry), key.Entry.End);
        if (manifest.Text[written].ContainsAny('\r', '\n'))
            return null;
        var state = new NewEntry(
            Dialect.StateBlock,
            "",
            new NewEntry(manifest.Dialect.NameOf(PropertyKind.Default), manifest.Text[written].Trim().ToString())
        );
        return new EntryInsertion(manifest, [block, state]).InPlaceOfValue(key.Entry);
    }

    private FileEdits? AtRoot()
    {
        var root = manifest.Syntax.Root;
        if (root.Span.Length > 0)
            return Into(root, root.Span.End);
        if (manifest.HasSyntaxErrors)
            return null;
        var lines = Lines(0) + _text.NewLine;
        return Insert(
            _text.Length,
            Layout.StartsLine(_text, _text.Length) && _text.Content is not [.., ' ' or '\t'] ? lines[_text.NewLine.Length..] : lines
        );
    }

    private FileEdits? Under(YamlEntry parent, bool first)
    {
        if (WrittenEntries.MappingOf(parent) is { } mapping)
            return Into(mapping, first ? parent.Key.Span.End : mapping.Span.End);
        return parent.Value.IsNull && !WrittenEntries.IsAliased(parent) ? InPlaceOfValue(parent) : null;
    }

    /// <summary>Inserts the entries into a mapping. In block style they go below the line that contains <paramref name="after"/>.</summary>
    private FileEdits Into(YamlMapping mapping, int after)
    {
        if (!mapping.IsFlow)
            return Insert(Lexical.LineEnd(_text.Content, after), Lines(IndentAt(mapping.Span.Start)));
        var inFlow = NewEntry.InFlow(entries);
        if (after > mapping.Span.Start && WrittenEntries.Of(manifest.Syntax, mapping) is [.., var last])
            return Insert(last.End, _text.Content[last.End - 1] == ':' ? $" null, {inFlow}" : $", {inFlow}");
        var inside = mapping.Span.Start + 1;
        if (_text.Content.AsSpan(inside) is ['}', ..])
            return Insert(inside, $" {inFlow} ");
        var isEmpty = _text.Content.AsSpan(Lexical.SkipTrivia(_text.Content, inside)) is ['}', ..];
        if (isEmpty)
            return Insert(inside, $" {inFlow}");
        return Insert(inside, Lexical.IsBlank(_text.Content, inside) ? $" {inFlow}," : $"{inFlow}, ");
    }

    private FileEdits InPlaceOfValue(YamlEntry parent)
    {
        var afterColon = Layout.AfterColon(_text, parent);
        var colon = afterColon == parent.Key.Span.End ? ":" : "";
        var value = new TextSpan(
            afterColon,
            parent.Value.Span.Length == 0 && parent.Value.Anchor is null ? afterColon : Math.Max(parent.End, afterColon)
        );
        var anchor = parent.Value is { IsNull: true, Anchor: { } name } ? $" &{name}" : "";
        if (WrittenEntries.ScalarAt(manifest.Syntax, parent.Key.Span.Start) is { InFlow: true })
            return new(manifest, [new(value, $"{colon}{anchor} {{ {NewEntry.InFlow(entries)} }}")]);

        // Keep the rest of the line, such as a comment, on that line.
        var rest = new TextSpan(value.End, Lexical.LineEnd(_text.Content, value.End));
        return new(
            manifest,
            [
                new(
                    new(value.Start, rest.End),
                    $"{colon}{anchor}{_text[rest].TrimEnd()}{Lines(IndentAt(parent.Key.Span.Start) + _step.Length)}"
                ),
            ]
        );
    }

    private int IndentAt(int offset) => Layout.IndentAt(_text, offset);

    /// <summary>Renders the entries in block style, with a line break before each line.</summary>
    private string Lines(int indent) =>
        string.Concat(entries.SelectMany(entry => entry.Lines(_step)).Select(line => _text.NewLine + new string(' ', indent) + line));

    private FileEdits Insert(int offset, string text) => new(manifest, [new(new(offset, offset), text)]);
}
