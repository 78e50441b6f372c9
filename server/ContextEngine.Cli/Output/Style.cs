namespace ContextEngine.Cli.Output;

/// <summary>Colours a text, or leaves it as it is.</summary>
internal sealed class Style(bool hasColor)
{
    public static Style Plain { get; } = new(false);

    /// <summary>Windows' older console would print the codes themselves, and sets none of the variables that newer ones do.</summary>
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
