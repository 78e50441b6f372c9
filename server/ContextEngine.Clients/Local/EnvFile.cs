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
        catch (Superpower.ParseException error)
        {
            // The parser's own message quotes the text, which may be a password.
            var location = error.ErrorPosition.HasValue ? $"{path}:{error.ErrorPosition.Line}" : path;
            throw new ClientException(
                ClientFailure.BadData,
                $"{location}: this is not a valid assignment.",
                "Write NAME=value and close every quote. If a value contains quotes, enclose it in the other kind of quotes."
            );
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new ClientException(
                ClientFailure.BadData,
                $"{path}: a double-quoted value has an invalid escape sequence.",
                "Put the value in single quotes, so that it is read literally."
            );
        }
    }

    /// <summary>
    /// Parses the text, then clears DotNetEnv's static table. Otherwise a <c>$NAME</c> in one file could get its value from another.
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
