using System.Text;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Testing;

/// <summary>A range that carets stand under, and the words after them.</summary>
internal sealed record Mark(string File, TextSpan Span, string Label);

/// <summary>
/// Files written as one string. A line such as <c># shop.yml</c> starts a file, and text before the first is <c>app.yml</c>.
/// <c>‸</c> is the cursor. A line of carets, with an optional label after them, marks a range of the line above.
/// None of the three is part of a file.
/// </summary>
internal sealed partial class Fixture
{
    public const char CursorMark = '‸';

    private readonly IReadOnlyDictionary<string, ClientKind> _stores;

    public Fixture(string text, string newLine = "\n", IReadOnlyDictionary<string, ClientKind> stores = null)
    {
        _stores = stores;
        var (name, content, lineStart) = ("app.yml", new StringBuilder(), 0);
        var contents = new OrderedDictionary<string, StringBuilder>();
        foreach (var line in text.ReplaceLineEndings("\n").Split('\n'))
        {
            if (Header().Match(line) is { Success: true } header)
            {
                contents[name = header.Groups[1].Value] = content = new();
            }
            else if (Carets().Match(line) is { Success: true, Groups: [_, var carets, var label] })
            {
                Marks.Add(new(name, new TextSpan(carets.Index, carets.Index + carets.Length).Shift(lineStart), label.Value));
            }
            else
            {
                lineStart = content.Length;
                if (line.IndexOf(CursorMark) is var column and >= 0)
                    (CursorFile, Cursor) = (name, lineStart + column);
                contents[name] = content.Append(line.Replace($"{CursorMark}", "")).Append(newLine);
            }
        }
        foreach (var (file, written) in contents)
            Files[file] = written.ToString();
    }

    /// <summary>The text of each file by its name, in the order written.</summary>
    public OrderedDictionary<string, string> Files { get; } = [];

    public List<Mark> Marks { get; } = [];

    public string CursorFile { get; }

    /// <summary>The cursor's offset in <see cref="CursorFile"/>.</summary>
    public int Cursor { get; }

    /// <summary>The YAML files other than API documents, compiled. Each one's path is its name.</summary>
    public ManifestSet Set =>
        field ??= new(
            Files
                .Where(file => Manifest.NameOf(file.Key) is not null && !file.Key.Contains("openapi"))
                .Select(file => Compile(file.Key, file.Value, _stores))
        );

    public Manifest CursorManifest => this[CursorFile];

    public Manifest this[string fileName] => Set.Manifests.Single(manifest => manifest.Path == fileName);

    public static Manifest Compile(string path, string text, IReadOnlyDictionary<string, ClientKind> stores = null) =>
        ManifestCompiler.Compile(path, SyntaxTree.Parse(new SourceText(text)), stores);

    public Key Key(string path) => Set.Find(path).Key ?? throw new ArgumentException($"The fixture has no key {path}.", nameof(path));

    public void WriteTo(TempFolder folder)
    {
        foreach (var (name, text) in Files)
            folder.Write(name, text);
    }

    [GeneratedRegex(@"^# (\S*\.(?:ya?ml|json|sql|toml|env|env\.\w+))$", RegexOptions.IgnoreCase)]
    private static partial Regex Header();

    [GeneratedRegex(@"^ *(\^+) *(.*)$")]
    private static partial Regex Carets();
}
