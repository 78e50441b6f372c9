using ContextEngine.Clients;
using ContextEngine.Runtime;
using ContextEngine.Testing;

namespace ContextEngine.Benchmarks;

/// <summary>Catalogs that are already compiled, in files of 100 keys.</summary>
internal static class GeneratedSet
{
    private const int KeysPerFile = 100;

    public static Task<ManifestCatalog> Small => field ??= CreateAsync(100);

    public static Task<ManifestCatalog> Large => field ??= CreateAsync(100_000);

    public static string KeyAt(int index) => $"service{index / KeysPerFile}.setting_{index % KeysPerFile}";

    private static async Task<ManifestCatalog> CreateAsync(int keys)
    {
        using var folder = new TempFolder();
        var text = string.Concat(Enumerable.Range(0, KeysPerFile).Select(i => $"setting_{i}: value {i}\n"));
        var catalog = new ManifestCatalog(new FileClient(folder.Path));
        for (var file = 0; file < keys / KeysPerFile; file++)
        {
            var path = folder.Write($"service{file}.yml", text);
            await new State(catalog, new()).GetAsync(KeyAt(file * KeysPerFile));
            File.Delete(path);
        }
        return catalog;
    }
}
