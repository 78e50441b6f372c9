namespace ContextEngine.Testing;

/// <summary>Files in the repository that are made from the code.</summary>
public static class Generated
{
    /// <summary>Fails unless the file holds this text. With <c>UPDATE_GENERATED=1</c> it writes the file instead.</summary>
    public static void Verify(string relativePath, string text)
    {
        var path = Repository.PathOf(relativePath);
        if (File.Exists(path) && File.ReadAllText(path).ReplaceLineEndings("\n") == text)
            return;
        if (Environment.GetEnvironmentVariable("UPDATE_GENERATED") != "1")
            throw new InvalidDataException($"{relativePath} is out of date. Run this test with UPDATE_GENERATED=1 to write it again.");
        File.WriteAllText(path, text);
    }
}
