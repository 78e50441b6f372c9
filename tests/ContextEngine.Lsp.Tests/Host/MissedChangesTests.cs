using ContextEngine.Lsp.Disk;

namespace ContextEngine.Lsp.Tests.Host;

public sealed class MissedChangesTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly DateTime _since = DateTime.UtcNow.AddHours(-1);

    public MissedChangesTests()
    {
        var before = _since.AddHours(-1);
        File.SetLastWriteTimeUtc(_folder.Write("shop.yml", "id:\n"), before);
        File.SetLastWriteTimeUtc(_folder.Write("page.yml", "title:\n"), before);
        Directory.SetLastWriteTimeUtc(_folder.Path, before);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Only_a_file_that_was_written_is_reported()
    {
        Assert.Empty(Reported());
        File.AppendAllText(_folder.PathOf("shop.yml"), "name:\n");
        Assert.Equal([(_folder.PathOf("shop.yml"), false)], Reported());
    }

    [Fact]
    public void A_deleted_file_is_reported_as_its_folder()
    {
        File.Delete(_folder.PathOf("shop.yml"));
        Assert.Equal([(_folder.Path, true)], Reported());
    }

    private List<(string, bool)> Reported()
    {
        List<(string, bool)> reported = [];
        MissedChanges.Report(_folder.Path, _since, (path, createdOrDeleted) => reported.Add((path, createdOrDeleted)));
        return reported;
    }
}
