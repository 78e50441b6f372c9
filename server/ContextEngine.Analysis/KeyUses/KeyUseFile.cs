using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.KeyUses;

/// <summary>How sure a scanner is that a string is a key's path, and not the key of another library.</summary>
internal enum UseEvidence : byte
{
    /// <summary>The receiver's name only contains the word, as <c>appState</c> does.</summary>
    SimilarReceiver,

    /// <summary>The receiver is <c>context</c>, which many frameworks have too.</summary>
    ContextReceiver,

    /// <summary>The receiver is <c>state</c>, or one that the configuration names.</summary>
    StateReceiver,
    Certain,
}

/// <summary>A key's absolute path in a file that is not a manifest.</summary>
/// <param name="Path">The path, exactly as it is written: without quotes or escapes.</param>
/// <param name="Start">The offset of its first character.</param>
/// <param name="Evidence">How sure the scanner is.</param>
internal readonly record struct KeyUse(string Path, int Start, UseEvidence Evidence = UseEvidence.Certain)
{
    public TextSpan Span => new(Start, Start + Path.Length);

    /// <summary>Whether the string has no closing quote yet. It is then completed, but not checked.</summary>
    public bool IsUnfinished { get; init; }
}

/// <summary>A call whose key is computed at run time. The path starts with <paramref name="Prefix"/>, which may be empty.</summary>
internal readonly record struct ComputedUse(string Prefix, TextSpan Span)
{
    public bool MayReach(string path) =>
        path.StartsWith(Prefix, StringComparison.Ordinal) || Prefix.StartsWith($"{path}.", StringComparison.Ordinal);
}

/// <summary>An object in a test file, and the path of the key whose value it is. The path is null for a stub or a store's entry.</summary>
internal readonly record struct ObjectUse(string? Path, YamlMapping Value);

/// <summary>The key uses that a scanner found in a file that is not a manifest, in text order.</summary>
internal sealed class KeyUseFile(string path, SourceText text, KeyUse[] uses)
{
    public string Path { get; } = path;

    public SourceText Text { get; } = text;

    public KeyUse[] Uses { get; } = uses;

    public ComputedUse[] Computed { get; init; } = [];

    /// <summary>The objects in a test file. Null for code, where the fields of a key's value cannot be found.</summary>
    public ObjectUse[]? Objects { get; init; }

    /// <summary>The characters that a path in this file cannot contain without escapes.</summary>
    public string ReservedCharacters { get; init; } = "\"'`\\";

    public bool CanContain(string name) => !name.AsSpan().ContainsAny(ReservedCharacters);

    public SourceLocation LocationOf(TextSpan span) => SourceLocation.In(Path, Text, span);

    /// <summary>The file's name and a line, such as <c>Handler.cs:12</c>.</summary>
    public string Describe(TextSpan span) => $"{System.IO.Path.GetFileName(Path)}:{Text.LineOf(span.Start) + 1}";
}
