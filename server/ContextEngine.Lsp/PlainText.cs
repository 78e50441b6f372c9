using System.Text;

namespace ContextEngine.Lsp;

/// <summary>Prepares a message for a protocol field that editors show as plain text.</summary>
internal static class PlainText
{
    /// <summary>Replaces the backticks around code with single quotes, or with double quotes if the code contains a single one.</summary>
    public static string Of(string message)
    {
        var text = new StringBuilder(message.Length);
        var at = 0;
        while (message.IndexOf('`', at) is >= 0 and var open && CloseOf(message, open) is >= 0 and var close)
        {
            var code = message.AsSpan()[(open + 1)..close];
            var quote = code.Contains('\'') ? '"' : '\'';
            text.Append(message, at, open - at).Append(quote).Append(code).Append(quote);
            at = close + 1;
        }
        return text.Append(message.AsSpan(at)).ToString();
    }

    // Code may start or end with backticks of its own, as a quoted name in MySQL does.
    private static int CloseOf(string message, int open)
    {
        var start = message.AsSpan(open).IndexOfAnyExcept('`');
        var close = start < 0 ? -1 : message.IndexOf('`', open + start);
        while (close >= 0 && close + 1 < message.Length && message[close + 1] == '`')
            close++;
        return close;
    }
}
