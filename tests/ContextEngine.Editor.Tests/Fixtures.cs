using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Tests;

internal static class Fixtures
{
    /// <summary>Asserts that the spans and labels are exactly those that the fixture's carets mark.</summary>
    public static void AssertMarks(this Fixture fixture, IEnumerable<Mark> actual)
    {
        Assert.Equal(Described(fixture.Marks), Described(actual));

        List<string> Described(IEnumerable<Mark> marks) =>
            [
                .. marks
                    .OrderBy(mark => mark.File, StringComparer.Ordinal)
                    .ThenBy(mark => mark.Span.Start)
                    .Select(mark =>
                        $"{mark.File}:{fixture[mark.File].Text.PositionOf(mark.Span.Start)} '{fixture[mark.File].Text[mark.Span]}' {mark.Label}"
                    ),
            ];
    }

    public static Mark MarkOf(Manifest manifest, TextSpan span, string label = "") => new(manifest.Path, span, label);

    public static Key KeyAtCursor(this Fixture fixture) => ((Mention)Symbols.At(fixture.Set, fixture.CursorManifest, fixture.Cursor)).Key;

    /// <summary>Asserts that the edits turn this fixture's files into those of another.</summary>
    public static void AssertBecomes(this Fixture before, IEnumerable<FileEdits> edits, Fixture after)
    {
        foreach (var (name, expected) in after.Files)
            Assert.Equal(expected, edits.SingleOrDefault(file => file.Manifest.Path == name)?.Apply().Content ?? before.Files[name]);
        Assert.All(edits, file => Assert.Contains(file.Manifest.Path, after.Files.Keys));
    }

    public static TextSpan Whole(this Manifest manifest) => new(0, manifest.Text.Length);
}
