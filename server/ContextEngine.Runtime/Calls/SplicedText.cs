using System.Text;

namespace ContextEngine.Runtime.Calls;

/// <summary>Builds a string from literals and values. If a value is secret, also builds a masked copy for display.</summary>
internal sealed class SplicedText
{
    private readonly StringBuilder _text = new();
    private StringBuilder? _shown;

    public void Append(ReadOnlySpan<char> literal)
    {
        _text.Append(literal);
        _shown?.Append(literal);
    }

    /// <summary>Appends a value, and its mask to the masked copy if it is secret.</summary>
    /// <param name="value">A string, number or boolean.</param>
    /// <param name="spelling">Text to append instead of the value's own, such as its percent-encoded form.</param>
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
