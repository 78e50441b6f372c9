using StackExchange.Redis;
using static ContextEngine.Clients.Failures;

namespace ContextEngine.Clients;

/// <summary>What Redis and its driver report, in plain words.</summary>
internal static class RedisFailures
{
    private const string TlsHelp = "Use the host name on the server's certificate, and name a private authority's file with ?sslrootcert=.";

    /// <summary>Null where the driver gives no reason.</summary>
    public static ClientException? Explain(RedisTarget target, Exception fault)
    {
        var server = target.ToString();
        if (Cause<RedisServerException>(fault) is { } reply)
            return OfReply(target, reply.Message.Replace("SimpleError: ", ""));
        if (fault is not RedisCommandException)
            return OfNetwork(server, fault, TlsHelp);
        return Failed(
            $"{server} cannot take the command: {Sentence(fault.Message, target.Password)}",
            "Check that the URL names a primary, and a database that it has. A cluster has only database 0."
        );
    }

    private static ClientException OfReply(RedisTarget target, string reply) =>
        reply.Split(' ')[0] switch
        {
            "NOAUTH" or "WRONGPASS" => Failed(
                $"{target} did not accept the user name and password.",
                "Correct them in the URL: redis://user:password@host."
            ),
            "NOPERM" => Failed($"{target} denies this user the command or the key.", "Grant it with ACL SETUSER, or use another user."),
            _ when reply.Contains("WRONGTYPE", StringComparison.Ordinal) => new(
                ClientFailure.BadData,
                "The entry is a Redis hash, list or set, not a string.",
                "Choose a key that nothing else uses."
            ),
            _ when reply.Contains("DB index", StringComparison.Ordinal) || reply.Contains("SELECT", StringComparison.Ordinal) => Failed(
                $"{target} has no database {target.Database}.",
                "Correct the number at the end of the URL. A cluster has only database 0."
            ),
            "READONLY" => Failed($"{target} is a read-only replica.", "Name the primary in the URL."),
            "LOADING" or "CLUSTERDOWN" or "MASTERDOWN" or "TRYAGAIN" or "BUSY" => Failed(
                $"{target} is not ready: {Sentence(reply, target.Password)}",
                "Check the server's health, then try again."
            ),
            "OOM" => Failed($"{target} is out of memory.", "Raise its maxmemory, or give records a ttl."),
            _ => Failed($"{target} answered: {Sentence(reply, target.Password)}", "Check the URL and the server's log."),
        };
}
