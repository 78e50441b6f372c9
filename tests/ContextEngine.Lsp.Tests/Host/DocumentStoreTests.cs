using ContextEngine.Lsp.Documents;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Lsp.Tests.Host;

/// <summary>Paths that differ only in case name one file on Windows and macOS, and two files on Linux.</summary>
public sealed class DocumentStoreTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_server_finds_a_document_by_exactly_the_paths_that_the_workspace_does()
    {
        using var session = new Session(_ => { });
        session.Documents.Set(Document("Shop.yml"));

        var other = Document("shop.yml").Path;
        Assert.Equal(session.Workspace.Update().Buffers.ContainsKey(other), session.Documents.At(other) is not null);
    }

    [Theory]
    [InlineData(StringComparison.Ordinal, "shop.yml")]
    [InlineData(StringComparison.OrdinalIgnoreCase, "Shop.yml")]
    public void Diagnostics_go_to_the_uri_under_which_the_file_is_open(StringComparison comparison, string expected)
    {
        var documents = new DocumentStore(new(), StringComparer.FromComparison(comparison));
        documents.Set(Document("Shop.yml"));

        Assert.Equal(Document(expected).Uri, documents.UriOf(Document("shop.yml").Path));
    }

    [Fact]
    public void A_file_that_is_renamed_only_in_case_stays_open_when_its_old_name_is_closed()
    {
        var workspace = new Workspace();
        var documents = new DocumentStore(workspace, StringComparer.OrdinalIgnoreCase);
        var (before, after) = (Document("Shop.yml"), Document("shop.yml"));

        documents.Set(before);
        documents.Set(after);
        documents.Close(before);

        Assert.Equal((after, after), (documents.At(before.Path), documents.Named(after.Uri)));
        Assert.Null(documents.Named(before.Uri));
        Assert.Same(after.Text, workspace.Update().Buffers[after.Path].Text);
    }

    private OpenDocument Document(string name)
    {
        var path = Path.Join(CanonicalPath.Of(_folder.Path), name);
        return new(FileUri.FromPath(path), path, new(Samples.Request), 1);
    }
}
