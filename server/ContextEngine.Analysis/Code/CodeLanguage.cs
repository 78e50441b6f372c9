namespace ContextEngine.Analysis.Code;

internal enum CodeLanguage : byte
{
    CSharp,
    Rust,
    Php,

    /// <summary>JavaScript and TypeScript, with or without JSX.</summary>
    JavaScript,
    Python,
}

/// <summary>Tells the language of a code file by its name.</summary>
internal static class CodeLanguages
{
    /// <summary>The glob for all file names that have a language.</summary>
    public const string Glob = "*.{cs,rs,php,ts,tsx,mts,cts,js,jsx,mjs,cjs,py}";

    public static CodeLanguage? Of(ReadOnlySpan<char> path) =>
        Path.GetExtension(path) switch
        {
            ".cs" => CodeLanguage.CSharp,
            ".rs" => CodeLanguage.Rust,
            ".php" => CodeLanguage.Php,
            ".ts" or ".tsx" or ".mts" or ".cts" or ".js" or ".jsx" or ".mjs" or ".cjs" => CodeLanguage.JavaScript,
            ".py" => CodeLanguage.Python,
            _ => null,
        };
}
