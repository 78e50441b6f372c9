using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Code;

/// <summary>Where a configuration's application code is, and how it calls the engine.</summary>
/// <param name="Owner">The configuration's folder.</param>
/// <param name="Folders">The canonical paths of the folders in <c>code</c>.</param>
/// <param name="Receivers">The names in <c>codeReceivers</c>.</param>
internal sealed record CodeSettings(string Owner, string[] Folders, string[] Receivers)
{
    /// <summary>The paths in <c>code</c>, including those that do not exist.</summary>
    public string[] Named { get; private init; } = [];

    /// <summary>Reads the settings, or returns null if the configuration has no <c>code</c>.</summary>
    public static CodeSettings? Read(JsonItem root, string owner, FieldChecker check)
    {
        string[] receivers = [.. Strings(root["codeReceivers"], "\"settings\"").Where(IsName).Select(item => item.Text!)];
        return root["code"] is { } code
            ? new(owner, [.. Strings(code, "\"src\"").Select(FolderOf).OfType<string>().Distinct()], receivers)
            {
                Named = [.. code.Children.Select(item => PathOf(owner, item)).OfType<string>()],
            }
            : null;

        List<JsonItem> Strings(JsonItem? list, string example) =>
            list is not null && check.Is(list, ValueKind.List, $"[{example}]")
                ? list.Children.FindAll(item => check.Is(item, ValueKind.Text, example))
                : [];

        bool IsName(JsonItem item)
        {
            if (
                item.Text!.Trim('_', '$') is { Length: > 0 } name
                && name.All(character => char.IsLetterOrDigit(character) || character == '_')
            )
                return true;
            check.Report(
                item,
                "is not the name of a variable.",
                "Write only the last name: for `this.settings.get(…)`, write \"settings\"."
            );
            return false;
        }

        string? FolderOf(JsonItem item)
        {
            if (PathOf(owner, item) is { } path && Directory.Exists(path))
                return path;
            var help = item.Text!.Contains('*')
                ? "List each folder. Subfolders are searched, and glob patterns are not supported."
                : "Paths are relative to the folder of this file.";
            check.Report(item, $"names \"{item.Text}\", which is not a folder.", help);
            return null;
        }
    }

    /// <summary>The canonical path that an item of a list of paths names, or null if it is not a path.</summary>
    public static string? PathOf(string folder, JsonItem item) =>
        item is { Kind: ValueKind.Text, Text: { } text } ? CanonicalPath.OfWritten(folder, text) : null;

    public bool Contains(string path) => Array.Exists(Folders, folder => CanonicalPath.IsWithin(path, folder));

    public bool Equals(CodeSettings? other) =>
        other is not null && Owner == other.Owner && Folders.SequenceEqual(other.Folders) && Receivers.SequenceEqual(other.Receivers);

    public override int GetHashCode() => HashCode.Combine(Owner, Folders.Length);
}
