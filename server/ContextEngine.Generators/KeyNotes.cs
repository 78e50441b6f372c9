using ContextEngine.Manifests.Model;

namespace ContextEngine.Generators;

/// <summary>A key's description and deprecation notice, with secrets masked and control characters replaced.</summary>
internal sealed record KeyNotes(string? Description, string? Deprecation)
{
    /// <summary>The notice for a key that is deprecated without a reason.</summary>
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
        return key.Sunset is { } day ? $"{reason.TrimEnd('.')}. Its sunset date is {day:O}." : reason;
    }

    private static string Clean(string text) =>
        string.Join('\n', Secrets.MaskComment(text).Split('\n').Select(line => DisplayText.Safe(line)));
}
