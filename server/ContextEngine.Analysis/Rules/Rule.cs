using ContextEngine.Analysis.Checking;

namespace ContextEngine.Analysis.Rules;

/// <summary>How much of a file must have parsed for a rule to be sure of what it says.</summary>
internal enum RuleNeeds : byte
{
    WholeFile,

    /// <summary>The top-level entry that it reports in.</summary>
    OwnEntry,
    Nothing,
}

/// <summary>One diagnostic code: what it means, and how it is found. docs/diagnostics.md is generated from these.</summary>
internal abstract class Rule
{
    public abstract string Code { get; }

    /// <summary>The level where the configuration sets none.</summary>
    public abstract Severity Level { get; }

    /// <summary>One sentence of plain text.</summary>
    public abstract string Summary { get; }

    /// <summary>Markdown: when it fires, what would happen at run time, and what to do.</summary>
    public abstract string Explanation { get; }

    /// <summary>YAML that earns this code and no other. It is <c>app.yml</c>, unless lines such as <c># shop.yml</c> start files.</summary>
    public abstract string Wrong { get; }

    /// <summary>The same, mended so that it earns nothing.</summary>
    public abstract string Right { get; }

    public virtual RuleNeeds Needs => RuleNeeds.WholeFile;

    public abstract void Check(FileCheck check);
}
