using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Tests;

public class PhrasesTests
{
    [Theory]
    [InlineData("abcd", "abcd")]
    [InlineData("abcde", "abc…")]
    [InlineData("ab😀e", "ab…")]
    [InlineData("a😀de", "a😀…")]
    public void Shortening_never_splits_a_surrogate_pair(string text, string shortened) =>
        Assert.Equal(shortened, Phrases.Shorten(text, 4));
}
