using System.Text.RegularExpressions;
using ContextEngine.Analysis.Sources;

namespace ContextEngine.Workspaces.Sources;

/// <summary>Looks for the Rust crates in a <c>Cargo.toml</c>: as a dependency, as the package behind a renamed one, or as the package itself.</summary>
internal static partial class CargoManifestReader
{
    private const string Crate = "(state|context)[-_]engine";

    public static CargoManifest Read(SourceInput input)
    {
        foreach (var line in input.Text.Content.AsSpan().EnumerateLines())
        {
            if (Mention().IsMatch(line.IndexOf('#') is >= 0 and var comment ? line[..comment].Trim() : line.Trim()))
                return new(NamesCrate: true);
        }
        return new(NamesCrate: false);
    }

    [GeneratedRegex($"""(^|dependencies\.)["']?{Crate}["']?\s*[=.\]]|(^name|\bpackage)\s*=\s*["']{Crate}["']""")]
    private static partial Regex Mention();
}
