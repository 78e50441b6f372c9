using System.Text;

namespace ContextEngine.Runtime.Calls;

/// <summary>Builds a text from parts, and beside it the text that is shown where a part is secret.</summary>
internal sealed class SplicedText
{
    private readonly StringBuilder _text = new();
    private StringBuilder? _shown;

    public void Append(ReadOnlySpan<char> literal)
    {
        _text.Append(literal);
        _shown?.Append(literal);
    }

    /// <param name="value">A string, number or boolean.</param>
    /// <param name="spelling">What to put in its place, such as its percent-encoded form.</param>
    public void Splice(Value value, string? spelling = null)
    {
        spelling ??= value.Text;
        if (value.SecretSpelling is not null)
            _shown ??= new StringBuilder().Append(_text);
        _text.Append(spelling);
        _shown?.Append(value.SecretSpelling ?? spelling);
    }

    public Value ToValue() => ((Value)_text.ToString()).ShownAs(_shown?.ToString());
}
