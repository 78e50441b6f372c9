using System.Text;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Workspaces.ManifestTests;

namespace ContextEngine.Cli.ManifestTests;

/// <summary>Writes which stores, loads and defaults the tests used.</summary>
internal static class CoverageReport
{
    public static void WriteText(Terminal terminal, TextWriter output, Coverage coverage)
    {
        var items = coverage.Files.SelectMany(file => file).ToList();
        string[] kinds = [Coverage.Store, Coverage.Load, Coverage.Default];
        var counts = kinds.Select(kind =>
            $"{items.Count(item => item.Kind == kind && item.Hits > 0)} of {items.Count(item => item.Kind == kind)} {kind}s"
        );
        output.WriteLine();
        output.WriteLine($"Coverage: {string.Join(", ", counts)}");
        foreach (var (kind, key, at) in items.Where(item => item.Hits == 0))
            output.WriteLine(
                DisplayText.Safe($"  {terminal.DisplayPath(at.Path)}:{at.Start.Line + 1}: the {kind} of `{key}` was not used")
            );
    }

    /// <summary>Writes an LCOV file. A line with several items counts as covered only if all of them are.</summary>
    public static void WriteLcov(Terminal terminal, string path, Coverage coverage)
    {
        List<string> lines = [];
        foreach (var file in coverage.Files)
        {
            var hits = file.GroupBy(
                    item => item.Location.Start.Line + 1,
                    (line, items) => (Line: line, Count: items.Min(item => item.Hits))
                )
                .ToList();
            lines.AddRange([
                $"SF:{terminal.DisplayPath(file.Key)}",
                .. hits.Select(hit => $"DA:{hit.Line},{hit.Count}"),
                $"LF:{hits.Count}",
                $"LH:{hits.Count(hit => hit.Count > 0)}",
                "end_of_record",
            ]);
        }
        OutputFile.Write(path, Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => $"{line}\n"))));
    }
}
