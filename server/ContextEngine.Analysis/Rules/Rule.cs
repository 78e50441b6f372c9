using ContextEngine.Analysis.Checking;

namespace ContextEngine.Analysis.Rules;

/// <summary>How much of a file must be free of syntax errors for a rule to run reliably.</summary>
internal enum ParseRequirement : byte
{
    WholeFile,

    /// <summary>Only the top-level entry that contains the diagnostic.</summary>
    OwnEntry,
    Nothing,
}

/// <summary>The check and the documentation for one diagnostic code. docs/diagnostics.md is generated from the rules.</summary>
internal abstract class Rule
{
    public abstract string Code { get; }

    /// <summary>The default severity, which the configuration can override.</summary>
    public abstract Severity Level { get; }

    /// <summary>What the rule reports, in one sentence of plain text.</summary>
    public abstract string Summary { get; }

    /// <summary>The rule's help in Markdown: when it reports, what would happen at run time, and what to do.</summary>
    public abstract string Explanation { get; }

    /// <summary>Example YAML that triggers this rule and no other. It is <c>app.yml</c>, unless lines such as <c># shop.yml</c> or <c># schema.sql</c> start files.</summary>
    public abstract string WrongExample { get; }

    /// <summary>The example from <see cref="WrongExample"/>, fixed so that it has no diagnostics.</summary>
    public abstract string RightExample { get; }

    public virtual ParseRequirement RequiresParsed => ParseRequirement.WholeFile;

    public abstract void Check(FileCheck check);

    /// <summary>Checks <c>context-engine.json</c>. Few rules do.</summary>
    public virtual void Check(ConfigurationCheck check) { }
}
