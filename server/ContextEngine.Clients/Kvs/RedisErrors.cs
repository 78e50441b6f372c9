using StackExchange.Redis;
using static ContextEngine.Clients.ClientErrors;

namespace ContextEngine.Clients;

/// <summary>Translates the exceptions of the Redis driver to <see cref="ClientException"/>.</summary>
internal static class RedisErrors
{
    private const string TlsHelp =
        "Use the host name on the server's certificate. For a private certificate authority, add ?sslrootcert=FILE to the URL.";

    /// <summary>Translates an exception, or returns null if the driver gives no reason.</summary>
    public static ClientException? Translate(RedisTarget target, Exception error)
    {
        var server = target.ToString();
        if (FindCause<RedisServerException>(error) is { } response)
            return FromResponse(target, response.Message.Replace("SimpleError: ", ""));
        if (error is not RedisCommandException)
            return FromNetworkError(server, error, TlsHelp);
        return Failed(
            $"{server} cannot run the command: {ToSentence(error.Message, target.Password)}",
            "Check that the URL points to a primary and to an existing database. A cluster has only database 0."
        );
    }

    private static ClientException FromResponse(RedisTarget target, string response) =>
        response.Split(' ')[0] switch
        {
            "NOAUTH" or "WRONGPASS" => Failed(
                $"{target} did not accept the user name and password.",
                "Correct them in the URL: redis://user:password@host."
            ),
            "NOPERM" => Failed(
                $"{target} denies this user access to the command or the key.",
                "Grant access with ACL SETUSER, or use another user."
            ),
            _ when response.Contains("WRONGTYPE", StringComparison.Ordinal) => new(
                ClientFailure.BadData,
                "The entry is a Redis hash, list or set, not a string.",
                "Choose a cache key that nothing else uses."
            ),
            _ when response.Contains("DB index", StringComparison.Ordinal) || response.Contains("SELECT", StringComparison.Ordinal) =>
                Failed(
                    $"{target} has no database {target.Database}.",
                    "Correct the number at the end of the URL. A cluster has only database 0."
                ),
            "READONLY" => Failed($"{target} is a read-only replica.", "Use the URL of the primary."),
            "LOADING" or "CLUSTERDOWN" or "MASTERDOWN" or "TRYAGAIN" or "BUSY" => Failed(
                $"{target} is not ready: {ToSentence(response, target.Password)}",
                "Check the server's health, then try again."
            ),
            "OOM" => Failed($"{target} is out of memory.", "Raise its maxmemory, or give records a ttl."),
            _ => Failed($"Redis error: {ToSentence(response, target.Password)} Server: {target}.", "Check the URL and the server's log."),
        };
}
