using System.Text;

namespace ContextEngine.Runtime.Calls;

/// <summary>Builds a string from literals and values. If a value is secret, also builds a masked copy for display.</summary>
internal sealed class MaskedStringBuilder
{
    private readonly StringBuilder _text = new();
    private StringBuilder? _masked;

    public void Append(ReadOnlySpan<char> literal)
    {
        _text.Append(literal);
        _masked?.Append(literal);
    }

    /// <summary>Appends a value, and its mask to the masked copy if it is secret.</summary>
    /// <param name="value">A string, number or boolean.</param>
    /// <param name="text">Text to append instead of the value's own, such as its percent-encoded form.</param>
    public void AppendValue(Value value, string? text = null)
    {
        text ??= value.Text;
        if (value.InlineMask is not null)
            _masked ??= new StringBuilder().Append(_text);
        _text.Append(text);
        _masked?.Append(value.InlineMask ?? text);
    }

    public Value ToValue() => ((Value)_text.ToString()).WithMask(_masked?.ToString());
}
