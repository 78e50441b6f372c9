using System.Text;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Tests.Syntax;

public class DecodingTests
{
    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    public void Unicode_reads_the_same_and_can_be_written_back(string name, bool isMarked)
    {
        const string Text = "名前: 😀\r\n";
        byte[] bytes = [.. isMarked ? Encoding.GetEncoding(name).GetPreamble() : [], .. Encoding.GetEncoding(name).GetBytes(Text)];
        var (text, encoding, error) = TextDecoder.Decode(bytes);
        Assert.Equal((Text, null), (text.Content, error));
        Assert.Equal(bytes, (byte[])[.. encoding.GetPreamble(), .. encoding.GetBytes(Text)]);
    }

    [Theory]
    [InlineData("shift_jis", "a: 1\nb: 表示する", "Shift-JIS", "表")]
    [InlineData("shift_jis", "a: 1 # 円", "Shift-JIS", "円")]
    [InlineData("shift_jis", "a: 1 # ユーザーID", "Shift-JIS", "ユ")]
    [InlineData("euc-jp", "a: 1\nb: 名前です", "EUC-JP", "名")]
    [InlineData("windows-1252", "a: 1\nb: café", "Latin-1", "é")]
    [InlineData("windows-1252", "a: Müller, Größe, Hélène", "Latin-1", "ü")]
    [InlineData("windows-1252", "a: it’s", "Latin-1", "’")]
    [InlineData("utf-16", "a: 1\nb: 名前", "UTF-16 without", "a")]
    [InlineData("utf-16BE", "a: 1\nb: 2", "UTF-16 without", "a")]
    public void Another_encoding_is_named_at_its_first_character(string name, string text, string cause, string at)
    {
        var tree = SyntaxTree.Parse((CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name)).GetBytes(text));
        var syntaxError = Assert.Single(tree.Errors);
        Assert.Contains(cause, syntaxError.Message);
        Assert.Equal((text, at, "a"), (tree.Text.Content, tree.At(syntaxError.Span), tree.Root.Entries[0].Name));
    }

    [Theory]
    [InlineData("windows-1251", "привет")]
    [InlineData("gb2312", "中文名称")]
    [InlineData("euc-kr", "한국어")]
    public void Other_scripts_are_not_detected_as_Japanese_or_Latin(string name, string word)
    {
        var error = TextDecoder.Decode(CodePagesEncodingProvider.Instance.GetEncoding(name).GetBytes($"a: {word}")).Error;
        Assert.Equal(3, error.Span.Start);
        Assert.Contains("an older encoding", error.Message);
    }

    [Fact]
    public void One_bad_byte_in_UTF8_is_shown_where_it_is()
    {
        var error = TextDecoder.Decode([.. "名前: x"u8, 0xFF]).Error;
        Assert.Equal((new TextSpan(5, 6), "The byte 0xFF here is not UTF-8."), (error.Span, error.Message));
    }

    [Fact]
    public void A_truncated_UTF16_file_is_corrupt() =>
        Assert.Contains("corrupt", TextDecoder.Decode([0xFF, 0xFE, (byte)'a', 0, (byte)':']).Error.Message);
}
