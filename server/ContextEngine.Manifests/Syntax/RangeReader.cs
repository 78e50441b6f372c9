using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>Reads a part of a string without copying it first.</summary>
internal sealed class RangeReader(string text, TextSpan range) : TextReader
{
    private int _at = range.Start;

    public override int Read() => _at < range.End ? text[_at++] : -1;

    public override int Read(char[] buffer, int index, int count)
    {
        count = Math.Min(count, range.End - _at);
        text.CopyTo(_at, buffer, index, count);
        _at += count;
        return count;
    }
}
