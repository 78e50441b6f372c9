namespace ContextEngine.Lsp;

/// <summary>Rejects a request with a message for the user, such as why a key cannot be renamed.</summary>
internal sealed class RequestFailedException(string message, int code = RequestFailedException.RequestFailed) : Exception(message)
{
    public const int InvalidParams = -32602;

    public const int RequestFailed = -32803;

    public int Code { get; } = code;

    public static RequestFailedException WithHelp(string message, string? help) => new($"{message} {help}".TrimEnd());
}
