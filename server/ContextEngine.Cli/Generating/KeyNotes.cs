using System.Text.RegularExpressions;
using ContextEngine.Cli.Output;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Generating;

/// <summary>What a manifest says of a key in words, with secrets masked and no character that steers a terminal or ends a line unseen.</summary>
internal sealed partial record KeyNotes(string? Description, string? Deprecation)
{
    /// <summary>The deprecation of a key that gives no reason.</summary>
    public const string NoReason = "Do not use it in new code.";

    public static readonly KeyNotes None = new(null, null);

    public static KeyNotes Of(Key key) => new(key.Description is { } text ? Clean(text) : null, DeprecationOf(key));

    /// <summary>The description, then the deprecation as a paragraph that starts with <paramref name="label"/>.</summary>
    public string? Joined(string label) => Deprecation is null ? Description : $"{Description}\n\n{label}{Deprecation}".TrimStart('\n');

    private static string? DeprecationOf(Key key)
    {
        if (key.Deprecated?.Trim() is not { } written)
            return null;
        var reason = written is "" or "true" or "True" or "TRUE" ? NoReason : Clean(written).Replace('\n', ' ');
        return key.Sunset is { } day ? $"{reason.TrimEnd('.')}. Its sunset is on {day:O}." : reason;
    }

    private static string Clean(string text) =>
        string.Join('\n', Secrets.MaskUrls(text).Split('\n').Select(line => DisplayText.Safe(Setting().Replace(line, MaskIfSecret))));

    private static string MaskIfSecret(Match setting) =>
        Secrets.IsSecretHeader(setting.Groups["name"].Value) ? setting.Groups["start"].Value + Secrets.Mask : setting.Value;

    // A line of YAML that was commented out becomes the description of the key below it.
    [GeneratedRegex("""^(?<start>(?<name>[\w.-]+) *[:=] *)(["'].*|((Bearer|Basic) )?\S+( +#.*)?)$""")]
    private static partial Regex Setting();
}
