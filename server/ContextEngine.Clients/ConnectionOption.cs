namespace ContextEngine.Clients;

/// <summary>One setting of a connection: a field of an object, an option of a URL, or a keyword of a connection string.</summary>
/// <param name="Name">The name as it was written, for messages.</param>
/// <param name="Value">Its value.</param>
internal sealed record ConnectionOption(string Name, Value Value)
{
    /// <summary>The name without letter case and separators, so that <c>SSL Mode</c>, <c>ssl_mode</c> and <c>sslMode</c> are equal.</summary>
    public string Key { get; init; } = Normalize(Name);

    public bool IsEmpty => Value is { Kind: ValueKind.Null } or { Text: "" };

    public string Text =>
        Value.Text is { } text && !text.Contains('\0')
            ? text
            : throw ClientErrors.Failed($"The connection's `{Name}` is not plain text.", "Use a string or a number.");

    /// <summary>The value, normalized like <see cref="Key"/>.</summary>
    public string Word => Normalize(Text);

    /// <summary>The value as a boolean, or null if it is another word.</summary>
    public bool? Flag =>
        Word switch
        {
            "true" or "1" or "yes" or "on" => true,
            "false" or "0" or "no" or "off" => false,
            _ => null,
        };

    public bool IsOn => Flag ?? throw Invalid("Use true or false.");

    public static string Normalize(string text) =>
        string.Concat(text.Where(letter => letter is not ('_' or '-' or ' '))).ToLowerInvariant();

    /// <summary>The error for a value that is not known. It does not quote the value, which a typo may have joined with a password.</summary>
    public ClientException Invalid(string help) => ClientErrors.Failed($"Unknown `{Name}` value in the connection.", help);
}
