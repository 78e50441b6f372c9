using ContextEngine.Cli.Shell;
using ContextEngine.Clients;
using ContextEngine.Runtime;

namespace ContextEngine.Cli.ManifestTests;

internal static class OutputFile
{
    /// <summary>Creates or replaces a file atomically, together with its folder.</summary>
    public static void Write(string path, byte[] content)
    {
        try
        {
            new FileClient(Path.GetDirectoryName(path) ?? path).SetAsync(Path.GetFileName(path), content).AsTask().GetAwaiter().GetResult();
        }
        catch (ClientException failed)
        {
            throw new UsageException($"{Path.GetFileName(path)} was not written. {failed.Message}", failed.Help);
        }
    }
}
