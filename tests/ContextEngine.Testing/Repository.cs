namespace ContextEngine.Testing;

/// <summary>The checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string PathOf(string relative) => Path.GetFullPath(relative, Root);

    /// <summary>A page of the manual, such as <c>commands</c>, with LF line ends.</summary>
    public static string Page(string name) => File.ReadAllText(PathOf($"docs/{name}.md")).ReplaceLineEndings("\n");

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "ContextEngine.Lsp.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
