using System.Text.RegularExpressions;

namespace ContextEngine.Clients;

/// <summary>Extracts column comments from a CREATE TABLE statement. SQLite has no comment metadata, but stores that statement.</summary>
internal static partial class SqliteComments
{
    /// <summary>Maps each column to the <c>--</c> comments above it and at the end of its line.</summary>
    public static Dictionary<string, string> ByColumn(string definition)
    {
        Dictionary<string, string> byColumn = [];
        List<string> above = [];
        string? column = null;
        var depth = 0;
        var expectsName = false;
        var lineHasCode = false;
        foreach (var token in Token().Matches(definition).Select(match => match.Value))
        {
            if (token is ['-', '-', .. var comment])
            {
                if (!lineHasCode)
                    above.Add(comment.Trim());
                else if (column is not null)
                    Add(comment.Trim());
                continue;
            }
            lineHasCode = token != "\n";
            if (token is "\n" or ['/', '*', ..])
                continue;
            if (expectsName)
            {
                column = token is ['"' or '`' or '\'' or '[', .. var name, var close] ? name.Replace($"{close}{close}", $"{close}") : token;
                above.ForEach(Add);
            }
            above.Clear();
            if (token == "(")
                depth++;
            else if (token == ")")
                depth--;
            expectsName = depth == 1 && token is "(" or ",";
        }
        return byColumn;

        void Add(string line) => byColumn[column] = byColumn.TryGetValue(column, out var earlier) ? $"{earlier}\n{line}" : line;
    }

    [GeneratedRegex("""--[^\n]*|/\*[\s\S]*?\*/|('[^']*')+|("[^"]*")+|(`[^`]*`)+|\[[^\]]*\]|[\w$]+|\n|\S""")]
    private static partial Regex Token();
}
