using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Tests;

public class PhrasesTests
{
    [Theory]
    [InlineData("abcd", "abcd")]
    [InlineData("abcde", "abc…")]
    [InlineData("ab😀e", "ab…")]
    [InlineData("a😀de", "a😀…")]
    public void A_text_is_shortened_between_characters(string text, string shortened) => Assert.Equal(shortened, Phrases.Shorten(text, 4));
}
