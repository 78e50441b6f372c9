using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;

namespace ContextEngine.Manifests.Syntax;

/// <summary>
/// Works around YamlDotNet's parser rejecting <c>{a: &amp;x 1, b: 2}</c>. It hides such anchors from the parser and exposes them through
/// <see cref="AnchorBefore"/>.
/// </summary>
internal sealed class AnchorHidingScanner(Scanner scanner, string text, int offset) : IScanner
{
    private readonly Dictionary<long, string> _hidden = [];
    private int _openBraces;
    private bool _isAfterColon;

    public Mark CurrentPosition => scanner.CurrentPosition;

    public Token? Current => scanner.Current;

    public string? AnchorBefore(in Mark node) => _hidden.GetValueOrDefault(node.Index);

    public void ConsumeCurrent() => scanner.ConsumeCurrent();

    public bool MoveNext()
    {
        if (Current is not null)
            ConsumeCurrent();
        return MoveNextWithoutConsuming();
    }

    public bool MoveNextWithoutConsuming()
    {
        if (!scanner.MoveNextWithoutConsuming())
            return false;
        if (_openBraces > 0 && _isAfterColon && Current is Anchor anchor && IsBeforeScalar(anchor))
        {
            if (!scanner.MoveNext())
                return false;
            _hidden[Current.Start.Index] = anchor.Value.Value;
        }
        _openBraces += Current switch
        {
            FlowMappingStart => 1,
            FlowMappingEnd => -1,
            _ => 0,
        };
        _isAfterColon = Current is Value;
        return true;
    }

    private bool IsBeforeScalar(Anchor anchor) =>
        Lexical.SkipTrivia(text, (int)Math.Min(offset + anchor.End.Index, text.Length)) is var next
        && next < text.Length
        && text[next] is not ('[' or ']' or '{' or '}' or ',' or '*' or '&');
}
