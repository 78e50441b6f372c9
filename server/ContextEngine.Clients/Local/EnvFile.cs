using DotNetEnv;

namespace ContextEngine.Clients;

/// <summary>Reads a <c>.env</c> file without touching the process's variables.</summary>
internal static class EnvFile
{
    public static List<KeyValuePair<string, string>> Read(string path)
    {
        var text = LocalFile.ReadText(path, "env file");
        try
        {
            return Parse(text);
        }
        catch (Superpower.ParseException fault)
        {
            // The parser's own message quotes the text, which may be a password.
            var place = fault.ErrorPosition.HasValue ? $"{path}:{fault.ErrorPosition.Line}" : path;
            throw new ClientException(
                ClientFailure.BadData,
                $"{place}: this is not a valid assignment.",
                "Write NAME=value, close every quote, and put a value that holds quotes inside quotes of the other kind."
            );
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw new ClientException(
                ClientFailure.BadData,
                $"{path}: a value in double quotes has a bad escape.",
                "Put the value in single quotes to have it taken as it is."
            );
        }
    }

    /// <summary>
    /// DotNetEnv remembers what it has read in a static table, which would fill one file's <c>$NAME</c> from another file.
    /// </summary>
    private static List<KeyValuePair<string, string>> Parse(string text)
    {
        lock (Env.FakeEnvVars)
        {
            try
            {
                return [.. Env.LoadContents(text + "\n", Env.NoEnvVars())];
            }
            finally
            {
                Env.FakeEnvVars.Clear();
            }
        }
    }
}
