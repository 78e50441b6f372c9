using ContextEngine.Lsp.Documents;

namespace ContextEngine.Lsp.Tests.Host;

public sealed class FileUriTests
{
    [Theory]
    [InlineData("file:///c%3A/work/shop.yml", @"C:\work\shop.yml")]
    [InlineData("file:///c%3a/work/shop.yml", @"C:\work\shop.yml")]
    [InlineData("file:///C:/work/shop.yml", @"C:\work\shop.yml")]
    [InlineData("file:/c:/work/shop.yml", @"C:\work\shop.yml")]
    [InlineData("file://C:/work/shop.yml", @"C:\work\shop.yml")]
    [InlineData("FILE://localhost/c:/work%5Cshop.yml", @"C:\work\shop.yml")]
    [InlineData("file:///d%3A", @"D:\")]
    [InlineData("file://server/share/shop.yml", @"\\server\share\shop.yml")]
    [InlineData("file:////server/share/shop.yml", @"\\server\share\shop.yml")]
    [InlineData("file://wsl%24/Debian/shop.yml", @"\\wsl$\Debian\shop.yml")]
    [InlineData("file:///no/drive.yml", null)]
    public void On_Windows_all_URI_forms_of_a_file_give_the_same_path(string uri, string path) =>
        Assert.Equal(path, FileUri.ToPath(uri, onWindows: true));

    [Theory]
    [InlineData("file:///a%20b/c+d/%23e/100%25/%2541.yml", "/a b/c+d/#e/100%/%41.yml")]
    [InlineData("file:///a b/100%/#e/設定.yml", "/a b/100%/#e/設定.yml")]
    [InlineData("file://localhost/%E8%A8%AD%e5%ae%9a.yml", "/設定.yml")]
    [InlineData("file:/c%3A/x.yml", "/c:/x.yml")]
    [InlineData("file://elsewhere/shop.yml", null)]
    [InlineData("file:///a%00b.yml", null)]
    [InlineData("file:shop.yml", null)]
    [InlineData("git:/work/shop.yml?ref=HEAD", null)]
    [InlineData("untitled:Untitled-1", null)]
    public void Elsewhere_only_a_local_file_has_a_path(string uri, string path) =>
        Assert.Equal(path, FileUri.ToPath(uri, onWindows: false));

    [Theory]
    [InlineData("/a b/c+d/#e/%41/設.yml", false, "file:///a%20b/c%2Bd/%23e/%2541/%E8%A8%AD.yml")]
    [InlineData(@"C:\a b\shop.yml", true, "file:///C:/a%20b/shop.yml")]
    [InlineData(@"\\server\share\shop.yml", true, "file://server/share/shop.yml")]
    public void A_path_comes_back_from_its_URI(string path, bool onWindows, string uri)
    {
        Assert.Equal(uri, FileUri.FromPath(path, onWindows));
        Assert.Equal(path, FileUri.ToPath(uri, onWindows));
    }
}
