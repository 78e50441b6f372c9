using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Tests;

internal static class Checks
{
    public static List<Diagnostic> All(this SetAnalysis analysis) =>
        [.. analysis.Set.Manifests.SelectMany(analysis.DiagnosticsOf), .. analysis.InOtherFiles()];

    public static List<Diagnostic> Of(ManifestSet set, AnalysisOptions options = null) =>
        SetAnalysis.Of(set, options ?? AnalysisOptions.Default).All();

    public static List<Diagnostic> Of(string text, AnalysisOptions options = null) => Of(new Fixture(text), options);

    public static List<Diagnostic> Of(Fixture fixture, AnalysisOptions options = null) => Of(fixture.Set, fixture.Options(options));

    /// <summary>The diagnostics of a set, compiled and analyzed from scratch.</summary>
    public static List<Diagnostic> FromScratch(ManifestSet set, AnalysisOptions options = null) =>
        Of(new ManifestSet(set.Manifests.Select(manifest => Fixture.Compile(manifest.Path, manifest.Text.Content))), options);

    /// <summary>The set after an edit, parsed and compiled from the file's previous version as the server does.</summary>
    public static ManifestSet Edited(this ManifestSet set, string fileName, string text)
    {
        var previous = Array.Find(set.Manifests, manifest => manifest.FileName == fileName);
        var syntax = SyntaxTree.Parse(new SourceText(text), previous?.Syntax);
        return set.With(ManifestCompiler.Compile(fileName, syntax, previous: previous));
    }

    /// <summary>Turns on <c>not-portable</c>, which is off without a Cargo.toml.</summary>
    public static AnalysisOptions Portable { get; } =
        new() { Levels = new Dictionary<string, Severity> { ["not-portable"] = Severity.Info } };

    public static AnalysisOptions WithInputs(params string[] paths) => new() { Inputs = paths.ToHashSet() };

    /// <summary>Asserts that the diagnostics have exactly the ranges and codes that the carets mark, with both LF and CRLF.</summary>
    public static List<Diagnostic> Expect(string text, AnalysisOptions options = null)
    {
        List<Diagnostic> found = null;
        foreach (var fixture in new Fixture[] { new(text, "\r\n"), new(text) })
        {
            found = Of(fixture, options);
            var expected = fixture.Marks.SelectMany(mark => mark.Label.Split(", ").Select(code => Show(mark.File, mark.Span, code)));
            Assert.Equal(
                string.Join('\n', expected.Order()),
                string.Join(
                    '\n',
                    found
                        .Select(diagnostic => Show(FixtureSources.FileNameOf(diagnostic.Location), diagnostic.Span, diagnostic.Code))
                        .Order()
                )
            );

            string Show(string file, TextSpan span, string code) =>
                $"{file}:{fixture.TextOf(file).LineOf(span.Start) + 1:00} {code} at {span.Start} `{fixture.TextOf(file)[span]}`";
        }
        return found;
    }

    /// <summary>The text after applying the first replacement quick fix of its first diagnostic.</summary>
    public static string Fixed(string text, AnalysisOptions options = null)
    {
        var fixture = new Fixture(text);
        var diagnostic = Of(fixture, options)[0];
        var fix = diagnostic.Fixes.OfType<QuickFix.Replace>().First();
        return fixture.TextOf(FixtureSources.FileNameOf(diagnostic.Location)).Replace(fix.Span, fix.NewText).Content.TrimEnd();
    }
}
