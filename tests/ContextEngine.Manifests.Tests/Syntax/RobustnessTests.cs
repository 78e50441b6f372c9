using System.Text;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using static ContextEngine.Manifests.Tests.Syntax.Trees;

namespace ContextEngine.Manifests.Tests.Syntax;

public class RobustnessTests
{
    [Fact]
    public void Any_text_gives_a_tree_whose_spans_lie_in_it()
    {
        for (var seed = 0; seed < Mutations.Rounds(300); seed++)
        {
            var random = new Random(seed);
            var text = seed % 2 == 0 ? Mutations.Sample : "";
            for (var step = 0; step < 10; step++)
            {
                text = Mutations.Mutate(Mutations.Mutate(text, random), random);
                var error = Record.Exception(() => CheckSpans(Parse(text)));
                if (error is not null)
                    Assert.Fail($"Seed {seed}: {Mutations.OneLine(text)}\n{error}");
            }
        }
    }

    [Theory]
    [InlineData(64, true)]
    [InlineData(65, false)]
    [InlineData(3000, false)]
    public void Indentation_may_go_64_levels_deep(int levels, bool isValid)
    {
        var tree = Parse(string.Concat(Enumerable.Range(0, levels).Select(level => new string(' ', level) + "k:\n")) + "after: 1");
        Assert.Equal(
            isValid ? [] : [(SyntaxErrorKind.LimitExceeded, 64)],
            tree.Errors.Select(p => (p.Kind, tree.Text.LineOf(p.Span.Start)))
        );
        Assert.Equal("after", tree.Root.Entries[1].Name);
    }

    [Theory]
    [InlineData("a: ", "[")]
    [InlineData("a: ", "{a: ")]
    [InlineData("a:\n  ", "[\n  ")]
    [InlineData("a:\n", "- ")]
    [InlineData("", "[")]
    [InlineData("", "? ")]
    public void A_hundred_thousand_open_collections_are_one_error(string start, string opener) =>
        AssertLimit(Parse(start + Repeat(opener, 100_000)), "64 levels");

    [Fact]
    public void Aliases_count_toward_the_depth() =>
        AssertLimit(Parse("a0: &a0 [1]\n" + string.Concat(Enumerable.Range(1, 70).Select(i => $"a{i}: &a{i} [*a{i - 1}]\n"))), "64 levels");

    [Fact]
    public void Nine_levels_of_nine_aliases_stop_at_the_limit()
    {
        var tree = Parse("a0: &a0 x\n" + string.Concat(Enumerable.Range(1, 9).Select(i => $"a{i}: &a{i} [{Repeat($"*a{i - 1},", 9)}]\n")));
        AssertLimit(tree, "1,000,000 nodes");
        Assert.InRange(tree.Root.Size, 1, Limits.MaxNodes);
    }

    [Fact]
    public void A_million_written_nodes_are_too_many() => AssertLimit(Parse($"a: [{Repeat("1,", Limits.MaxNodes)}]"), "1,000,000 nodes");

    [Fact]
    public void A_file_over_16_MiB_is_not_read()
    {
        AssertLimit(SyntaxTree.Parse(new byte[Limits.MaxBytes + 1]), "16 MiB");
        AssertLimit(Parse("a: " + new string('あ', Limits.MaxBytes / 3)), "16 MiB");
    }

    [Fact]
    public void Random_bytes_are_one_error()
    {
        var bytes = new byte[200_000];
        new Random(1).NextBytes(bytes);
        Assert.Contains("binary", Assert.Single(SyntaxTree.Parse(bytes).Errors).Message);
    }

    [Fact]
    public void Fifty_thousand_lines_of_conflicts_keep_every_key()
    {
        var tree = Parse(string.Concat(Enumerable.Range(0, 10_000).Select(i => $"<<<<<<< a\nk{i}: 1\n=======\nk{i}: 2\n>>>>>>> b\n")));
        Assert.Equal((10_000, 1000), (tree.Root.Entries.Length, tree.Errors.Count));
        Assert.All(tree.Errors, syntaxError => Assert.Contains("merge conflict", syntaxError.Message));
    }

    [Fact]
    public void Recovery_stops_after_a_thousand_errors() => Assert.Equal(1000, Parse(Repeat("a: \"x\n", 50_000)).Errors.Count);

    private static string Repeat(string text, int times) => new StringBuilder().Insert(0, text, times).ToString();

    private static void AssertLimit(SyntaxTree tree, string limit)
    {
        var syntaxError = Assert.Single(tree.Errors);
        Assert.Equal(SyntaxErrorKind.LimitExceeded, syntaxError.Kind);
        Assert.Contains(limit, syntaxError.Message);
    }

    private static void CheckSpans(SyntaxTree tree)
    {
        var whole = new TextSpan(0, tree.Text.Length);
        static void Within(TextSpan outer, TextSpan span) => Assert.True(span.Length >= 0 && outer.Contains(span), $"{span} in {outer}");

        foreach (var node in tree.Root.Nodes())
        {
            Within(whole, node.Span);
            foreach (var entry in (node as YamlMapping)?.Entries ?? [])
                Within(whole, entry.Span);
            if (node is not YamlScalar scalar)
                continue;
            for (var at = 0; at <= scalar.Value.Length; at++)
                Within(scalar.Span, scalar.SourceSpan(at, Math.Min(at + 2, scalar.Value.Length)));
        }
        foreach (var syntaxError in tree.Errors)
        {
            Within(whole, syntaxError.Span);
            Within(whole, syntaxError.Fix?.Edit.Span ?? default);
        }
        Assert.All(tree.Comments, comment => Assert.StartsWith("#", tree.At(comment), StringComparison.Ordinal));
        Assert.All(tree.Comments.Zip(tree.Comments.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Start));
    }
}
