namespace ContextEngine.Testing;

/// <summary>The checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string PathOf(string relative) => Path.GetFullPath(relative, Root);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "ContextEngine.Lsp.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
