namespace ContextEngine.Analysis.Contracts;

/// <summary>A use of a key in application code, as reports show it. The line and the column start at 1.</summary>
internal sealed record CodeLine(string Key, string File, int Line, int Column)
{
    public string Position => $"{File}:{Line}:{Column}";
}
