using System.Net.Sockets;
using System.Security.Authentication;
using System.Text.Json;
using ContextEngine.Manifests;

namespace ContextEngine.Clients;

/// <summary>Creates the errors that several clients share, so that their wording is the same.</summary>
internal static class ClientErrors
{
    public static ClientException Failed(string message, string? help = null) => new(ClientFailure.Failed, message, help);

    public static ClientException TooLarge(string subject) =>
        new(ClientFailure.TooLarge, $"{subject} is over {Limits.MaxBytes >> 20} MiB.", "Store less data in one value.");

    /// <summary>Reports invalid JSON by position only, because the parser's message quotes the data, which may be secret.</summary>
    public static ClientException NotJson(string subject, JsonException error, string help) =>
        new(
            ClientFailure.BadData,
            $"{subject} is not JSON (line {error.LineNumber + 1 ?? 1}, byte {error.BytePositionInLine + 1 ?? 1}).",
            help
        );

    /// <summary>Translates a network or TLS exception, including an inner one. Returns null for any other exception.</summary>
    public static ClientException? FromNetworkError(string server, Exception error, string tlsHelp)
    {
        if (FindCause<AuthenticationException>(error) is { } tls)
        {
            var reason = tls.GetBaseException().Message;
            return reason.Contains("frame size", StringComparison.Ordinal)
                ? Failed($"{Capitalized(server)} did not answer in TLS.", "Check the port, and whether the server expects TLS there.")
                : Failed($"TLS with {server} failed: {ToSentence(reason)}", tlsHelp);
        }

        var socketError = FindCause<SocketException>(error)?.SocketErrorCode;
        return socketError switch
        {
            SocketError.ConnectionRefused => ConnectionRefused(server),
            SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain => Failed(
                $"The host of {server} was not found.",
                "Check the spelling of the host name."
            ),
            SocketError.HostUnreachable or SocketError.NetworkUnreachable or SocketError.AddressNotAvailable => Failed(
                $"There is no route to {server}.",
                "Check the host, and your network or VPN connection."
            ),
            _ when socketError == SocketError.TimedOut || FindCause<TimeoutException>(error) is not null => TimedOut(server),
            _ when socketError is not null || FindCause<IOException>(error) is not null => ConnectionLost(server),
            _ => null,
        };
    }

    public static ClientException ConnectionRefused(string server) =>
        Failed($"{Capitalized(server)} refused the connection.", "Start the server, or correct the host and the port.");

    public static ClientException TimedOut(string server) =>
        Failed($"{Capitalized(server)} did not answer in time.", "Check that the server is running and that no firewall blocks it.");

    public static ClientException ConnectionLost(string server) =>
        Failed($"The connection to {server} was lost.", "Check that the server is running and whether it expects TLS, then try again.");

    public static T? FindCause<T>(Exception? error)
        where T : Exception
    {
        while (error is not (null or T))
            error = error.InnerException;
        return error as T;
    }

    /// <summary>Formats the first line of a driver's message as a sentence, with the password masked.</summary>
    public static string ToSentence(string text, string? password = null)
    {
        if (!string.IsNullOrEmpty(password))
            text = text.Replace(password, "********", StringComparison.Ordinal);
        var end = text.AsSpan().IndexOfAny('\r', '\n');
        return (end < 0 ? text : text[..end]).TrimEnd('.', ' ') + ".";
    }

    private static string Capitalized(string text) => char.ToUpperInvariant(text[0]) + text[1..];
}
