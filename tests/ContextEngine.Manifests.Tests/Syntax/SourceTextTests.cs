using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Tests.Syntax;

public class SourceTextTests
{
    [Fact]
    public void After_any_edits_the_lines_are_those_of_a_fresh_text()
    {
        var random = new Random(1);
        var text = new SourceText("");
        for (var round = 0; round < Mutations.Rounds(5000); round++)
        {
            var start = random.Next(text.Length + 1);
            var end = random.Next(start, Math.Min(start + 2 + (text.Length / 4), text.Length + 1));
            text = text.Replace(new(start, end), new(random.GetItems<char>("a\r\n", random.Next(5))));
            Assert.Equal(LinesOf(new(text.Content)), LinesOf(text));
        }
    }

    private static TextSpan[] LinesOf(SourceText text) => [.. Enumerable.Range(0, text.LineCount).Select(text.LineSpan)];
}
