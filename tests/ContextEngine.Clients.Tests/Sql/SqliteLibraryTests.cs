using System.Runtime.InteropServices;

namespace ContextEngine.Clients.Tests.Sql;

public sealed class SqliteLibraryTests
{
    [Fact]
    public async Task Where_the_bundled_library_does_not_load_the_system_one_is_used()
    {
        Assert.SkipUnless(NativeLibrary.TryLoad("libsqlite3.so.0", out _), "libsqlite3.so.0 is not installed.");
        using var folder = new TempFolder();
        // A copy of the program in which the library cannot be loaded, as with an old glibc.
        folder.Write(
            $"bin/runtimes/linux-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}/native/libe_sqlite3.so",
            ""
        );
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory).Where(file => Path.GetExtension(file) is ".dll" or ".json"))
            File.Copy(file, folder.PathOf($"bin/{Path.GetFileName(file)}"));
        folder.Write("app.sql", "CREATE TABLE t AS SELECT 7 AS n");
        folder.Write("app.yml", "row:\n  _load: {client: Db, connection: 'sqlite:app.sql', table: t, map: {n: n}}");

        var program = Path.GetRelativePath(AppContext.BaseDirectory, folder.PathOf("bin/ContextEngine.Clients.Probe"));
        using var probe = new ChildProcess(program, [folder.Path, "memory:"]);
        Assert.Equal("""{"n":7}""", await probe.AskAsync("get app.row"));
    }
}
