using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using ContextEngine.Analysis.Rules;
using ContextEngine.Clients;
using ContextEngine.Lsp.Documents;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.ManifestTests;

namespace ContextEngine.Lsp.Diagnostics;

/// <summary>Writes the page that explains a diagnostic code to the user's cache folder, so that the code's link works offline in any editor.</summary>
internal static partial class ExplanationPages
{
    private static readonly ConcurrentDictionary<string, Lazy<string?>> Uris = new();

    /// <summary>The URI of a code's page, which is written on first use. Null if it cannot be written.</summary>
    public static string? UriOf(string code) => Uris.GetOrAdd(code, static code => new(() => Write(code))).Value;

    /// <summary>A code's page in Markdown, or null if the code is unknown.</summary>
    public static string? TextOf(string code) => BodyOf(code) is { } body ? $"# {code}\n\n{body}\n".ReplaceLineEndings("\n") : null;

    private static string? BodyOf(string code) =>
        code switch
        {
            Configuration.DiagnosticCode => """
                `context-engine.json` is not valid JSON, or one of its fields is unknown or has a wrong value.

                A command that needs the configuration stops with exit status 2. The message names the field and says what it accepts.
                """,
            TestFile.DiagnosticCode => """
                A manifest test cannot be run as it is written.

                The file is not valid YAML, or a test has an unknown field, a wrong value or a name that the manifests do not declare.
                The message says which. `context-engine test` reports the same error.
                """,
            _ => RuleTable.Named(code) is { } rule ? BodyOf(rule) : null,
        };

    private static string BodyOf(Rule rule) =>
        $$"""
            {{rule.Summary}}

            {{ManualLink().Replace(rule.Explanation, "$1")}}

            ## Wrong

            ```yaml
            {{rule.WrongExample}}
            ```

            ## Right

            ```yaml
            {{rule.RightExample}}
            ```

            ## Ignoring it

            In a manifest, put `# context-engine: ignore[{{rule.Code}}]` at the end of the line, or alone on the line above.
            To turn the rule off for a whole set, add `"rules": { "{{rule.Code}}": "off" }` to `context-engine.json`.
            """;

    private static string? Write(string code)
    {
        if (TextOf(code) is not { } text || UserCache.Folder(Environment.GetEnvironmentVariable) is not { } cache)
            return null;
        try
        {
            var folder = Directory.CreateDirectory(Path.Join(cache, $"diagnostics-{OmniSharpServer.Version}"));
            var path = Path.Join(folder.FullName, $"{code}.md");
            // Another server may be reading or writing the same page.
            if (!File.Exists(path) || File.ReadAllText(path) != text)
                LocalFile.Replace(path, text);
            return FileUri.FromPath(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>A link to another page of the manual, which is not in the cache folder.</summary>
    [GeneratedRegex(@"\[([^\]]+)\]\((?:[\w-]+\.md)?(?:#[\w-]+)?\)")]
    private static partial Regex ManualLink();
}
