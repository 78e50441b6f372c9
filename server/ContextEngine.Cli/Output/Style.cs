namespace ContextEngine.Cli.Output;

/// <summary>Applies ANSI colours to text, if colour is enabled.</summary>
internal sealed class Style(bool hasColor)
{
    public static Style Plain { get; } = new(false);

    /// <summary>Detects colour support. The legacy Windows console has none, and is recognized by its missing environment variables.</summary>
    public static Style For(bool isTerminal, Func<string, string?> variable) =>
        new(
            isTerminal
                && string.IsNullOrEmpty(variable("NO_COLOR"))
                && variable("TERM") != "dumb"
                && (!OperatingSystem.IsWindows() || (variable("WT_SESSION") ?? variable("TERM_PROGRAM") ?? variable("TERM")) is not null)
        );

    public string Bold(string text) => Paint("1", text);

    public string Dim(string text) => Paint("2", text);

    public string Red(string text) => Paint("1;31", text);

    public string Green(string text) => Paint("32", text);

    public string Yellow(string text) => Paint("1;33", text);

    public string Blue(string text) => Paint("1;34", text);

    public string Cyan(string text) => Paint("1;36", text);

    private string Paint(string code, string text) => hasColor && text.Length > 0 ? $"\e[{code}m{text}\e[0m" : text;
}
