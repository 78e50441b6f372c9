using ContextEngine.Analysis;
using ContextEngine.Editor.Rename;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Fixes;

/// <summary>Creates the missing manifest and key that a placeholder refers to, with the current file's folder and formatting.</summary>
internal static class CreateFileFix
{
    public static Fix? Of(Manifest manifest, QuickFix.CreateFile quickFix)
    {
        if (quickFix.Path.Split('.') is not [var name, .. var keys] || Renames.ValidateName(name, isFile: true) is not null)
            return null;
        if (!CreateKeyFix.CanBeKeys(keys))
            return null;
        var path = Renames.RenamedPath(manifest, name);
        var lines = keys.Length == 0 ? [] : NewEntry.Nested(keys).Lines(Layout.IndentStep(manifest));
        return new(
            $"Create {Path.GetFileName(path)} with `{quickFix.Path}`",
            null,
            new(path, string.Concat(lines.Select(line => line + manifest.Text.NewLine)))
        );
    }
}
