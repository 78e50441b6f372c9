using ContextEngine.Editor.Completion;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Tests;

/// <summary>Retypes the example manifests, and checks that completion offers each block, property, type and path segment.</summary>
public sealed class TypingTests
{
    [Theory]
    [InlineData("multi-tenant", "\n")]
    [InlineData("multi-tenant", "\r\n")]
    [InlineData("context-dialect", "\n")]
    public void Each_word_of_an_example_is_offered_while_its_line_is_incomplete(string example, string newLine)
    {
        var set = new ManifestSet(
            Directory
                .GetFiles(Repository.PathOf($"manifests-examples/{example}"), "*.yml")
                .Select(path => Fixture.Compile(path, File.ReadAllText(path).ReplaceLineEndings(newLine)))
        );
        var (asked, missed) = (0, new List<string>());
        foreach (var manifest in set.Manifests)
        {
            foreach (var word in WordsOf(set, manifest))
            {
                foreach (var letters in new[] { 0, 1 })
                {
                    var cursor = word.Start + letters;
                    var text = manifest.Text.Replace(new(cursor, Lexical.LineEnd(manifest.Text.Content, cursor)), "");
                    var typed = Fixture.Compile(manifest.Path, text.Content);
                    var label = manifest.Text[word].ToString();
                    asked++;
                    if (
                        !Completions
                            .At(set.With(typed), typed, cursor)
                            .Items.Any(item => item.Label.EndsWith(label, StringComparison.Ordinal))
                    )
                        missed.Add(
                            $"{manifest.FileName}:{text.LineOf(cursor) + 1} {label} after '{text[text.LineSpan(text.LineOf(cursor))]}'"
                        );
                }
            }
        }
        Assert.True(asked > 50 && missed.Count == 0, $"{missed.Count} of {asked} missed:\n{string.Join('\n', missed)}");
    }

    private static IEnumerable<TextSpan> WordsOf(ManifestSet set, Manifest manifest) =>
        Enumerable
            .Range(0, manifest.Text.Length)
            .Select(offset => Symbols.At(set, manifest, offset))
            .Where(symbol => symbol is not (null or Mention { Kind: MentionKind.Declaration } or ClientName))
            .Select(symbol => symbol.Span)
            .Distinct();
}
