namespace ContextEngine.Generators;

/// <summary>Writes indented lines. Lines always end in LF, so generated files are identical on every platform.</summary>
internal sealed class CodeWriter(TextWriter output, string indent)
{
    private int _level;

    public void Line(string text = "")
    {
        for (var i = 0; i < _level && text.Length > 0; i++)
            output.Write(indent);
        output.Write(text);
        output.Write('\n');
    }

    /// <summary>Writes each line of a text with a prefix, such as a comment marker.</summary>
    public void Lines(string prefix, string text)
    {
        foreach (var line in text.Split('\n'))
            Line((prefix + line).TrimEnd());
    }

    public void Indented(Action write)
    {
        _level++;
        write();
        _level--;
    }

    public void Block(string opening, Action write, string closing = "}")
    {
        Line(opening);
        Indented(write);
        Line(closing);
    }

    /// <summary>Writes the items with an empty line between them.</summary>
    public void Separated<T>(IEnumerable<T> items, Action<T> write)
    {
        var isFirst = true;
        foreach (var item in items)
        {
            if (!isFirst)
                Line();
            write(item);
            isFirst = false;
        }
    }
}
