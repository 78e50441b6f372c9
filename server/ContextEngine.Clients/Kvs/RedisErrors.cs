using System.Text.RegularExpressions;
using StackExchange.Redis;
using static ContextEngine.Clients.ClientErrors;

namespace ContextEngine.Clients;

/// <summary>Translates the exceptions of the Redis driver to <see cref="ClientException"/>.</summary>
internal static partial class RedisErrors
{
    public const string TlsHelp =
        "Use the host name on the server's certificate. For a private certificate authority, add ?sslrootcert=FILE to the URL.";

    private const string AclHelp =
        "The client needs +ping +get +set +setex +psetex +setnx +del +unlink +exists +eval, and +select for a database other than 0.";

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

    public static ClientException NotRedis(string server) =>
        Failed(
            $"{char.ToUpperInvariant(server[0])}{server[1..]} accepted the connection, but did not respond with the Redis protocol.",
            "Check the port, the server's health, and whether it expects rediss:// or redis://."
        );

    public static ClientException Replica(RedisTarget target) =>
        Failed(
            $"{target} is a read-only replica.",
            target.SentinelService is null ? "Use the URL of the primary." : "A failover is in progress. Try again."
        );

    public static ClientException FromResponse(RedisTarget target, string response) =>
        response.Split(' ')[0] switch
        {
            "NOAUTH" or "WRONGPASS" => Failed(
                $"{target} did not accept the user name and password.",
                "Correct them in the URL: redis://user:password@host."
            ),
            _ when response.Contains("without any password configured", StringComparison.Ordinal) => Failed(
                $"{target} did not accept the password, because its default user has none.",
                "Remove the password from the URL, or add the user name: redis://user:password@host."
            ),
            _ when DeniedCommand().Match(response) is { Success: true } denied => Failed(
                $"{target} denies this user the command {denied.Groups[1].Value.ToUpperInvariant()}.",
                $"Allow it with ACL SETUSER {target.User ?? "default"} +{denied.Groups[1].Value}. {AclHelp}"
            ),
            "NOPERM" => Failed($"{target} denies this user access to the key.", "Add a key pattern with ACL SETUSER, or use another user."),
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
            "READONLY" => Replica(target),
            "LOADING" or "CLUSTERDOWN" or "MASTERDOWN" or "TRYAGAIN" or "BUSY" => Failed(
                $"{target} is not ready: {ToSentence(response, target.Password)}",
                "Check the server's health, then try again."
            ),
            "OOM" => Failed($"{target} is out of memory.", "Raise its maxmemory, or give records a ttl."),
            _ => Failed($"Redis error: {ToSentence(response, target.Password)} Server: {target}.", "Check the URL and the server's log."),
        };

    [GeneratedRegex(@"no permissions to run the '([\w|]+)' command")]
    private static partial Regex DeniedCommand();
}
