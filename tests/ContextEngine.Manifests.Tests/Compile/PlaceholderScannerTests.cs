using System.Text.RegularExpressions;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Manifests.Tests.Compile;

public partial class PlaceholderScannerTests
{
    [Fact]
    public void Matches_the_grammar_on_random_text_and_reports_every_other_opening_as_malformed()
    {
        string[] pieces = ["${", "${", "$<", "}", "}", ">", "$", "{", "<", ".", "a", "名", "b.c", " ", "\n", "\u3000", "\uD83D"];
        var (random, wellFormed) = (new Random(1), 0);
        for (var round = 0; round < Mutations.Rounds(20_000); round++)
        {
            var text = string.Concat(random.GetItems(pieces, random.Next(12)));
            List<ScannedPlaceholder> found = [];
            for (var from = 0; PlaceholderScanner.Next(text, from) is { } next; from = next.End)
            {
                Assert.True(
                    from <= next.Start && next.Start + 2 <= next.PathEnd && next.PathEnd <= next.End && next.End <= text.Length,
                    text
                );
                found.Add(next);
            }

            var expected = Grammar().Matches(text).Select(match => (match.Index, match.Index + match.Length)).ToList();
            Assert.Equal(expected, found.Where(each => each.Error == PlaceholderError.None).Select(each => (each.Start, each.End)));
            Assert.Equal(text.AsSpan().Count("${"), found.Count(each => text[each.Start + 1] == '{'));
            wellFormed += expected.Count;
        }
        Assert.True(wellFormed > 100, $"Only {wellFormed} were well-formed.");
    }

    [GeneratedRegex(@"\$\{[^\s.${}<>]+(\.[^\s.${}<>]+)*\}|\$<[^\s.${}<>]+(\.[^\s.${}<>]+)*>")]
    private static partial Regex Grammar();
}
