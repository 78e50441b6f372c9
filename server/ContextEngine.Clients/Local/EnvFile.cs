namespace ContextEngine.Clients;

/// <summary>Reads a <c>.env</c> file without touching the process's variables.</summary>
internal static class EnvFile
{
    public static List<KeyValuePair<string, string>> Read(string path)
    {
        var text = LocalFile.ReadText(path, "env file");
        try
        {
            return [.. DotNetEnv.Env.LoadContents(text + "\n", DotNetEnv.Env.NoEnvVars())];
        }
        catch (Superpower.ParseException fault)
        {
            // The parser's own message quotes the text, which may be a password.
            var place = fault.ErrorPosition.HasValue ? $"{path}:{fault.ErrorPosition.Line}" : path;
            throw new ClientException(ClientFailure.BadData, $"{place}: this is not a valid assignment.",
                "Write NAME=value, close every quote, and put a value that holds quotes inside quotes of the other kind.");
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw new ClientException(ClientFailure.BadData, $"{path}: {Failures.Sentence(fault.Message)}",
                "Set the variables that the file requires, and put a value in single quotes to have it taken as it is.");
        }
    }
}
