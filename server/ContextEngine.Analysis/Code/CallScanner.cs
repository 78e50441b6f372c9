using ContextEngine.Analysis.KeyUses;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Code;

/// <summary>Finds the calls of <c>get</c>, <c>set</c>, <c>delete</c> and <c>exists</c> in source code, and the keys that they are given.</summary>
internal sealed class CallScanner(string text, CodeLanguage language, IReadOnlyList<string> receivers)
{
    private const int MaxTypeArgumentTokens = 100;

    private readonly List<CodeToken> _tokens = Receivers.MayBeIn(text, receivers) ? CodeLexer.Read(text, language) : [];
    private readonly List<KeyUse> _uses = [];
    private readonly List<ComputedUse> _computed = [];

    /// <param name="path">The file's path.</param>
    /// <param name="text">Its content.</param>
    /// <param name="language">Its language.</param>
    /// <param name="receivers">Names of receivers besides the usual ones.</param>
    public static KeyUseFile Scan(string path, SourceText text, CodeLanguage language, IReadOnlyList<string> receivers)
    {
        var scanner = new CallScanner(text.Content, language, receivers);
        for (var at = 0; at < scanner._tokens.Count; at++)
        {
            if (scanner.SymbolAt(at) == '(' && scanner.EvidenceOfCall(at) is { } evidence)
                scanner.ReadFirstArgument(at + 1, evidence);
        }
        return new(path, text, [.. scanner._uses]) { Computed = [.. scanner._computed] };
    }

    private CodeToken TokenAt(int at) => at >= 0 && at < _tokens.Count ? _tokens[at] : new(CodeTokenKind.Other, 0, 0);

    private char SymbolAt(int at) => TokenAt(at) is { Kind: CodeTokenKind.Symbol } token ? text[token.Start] : '\0';

    private ReadOnlySpan<char> NameAt(int at) =>
        TokenAt(at) is { Kind: CodeTokenKind.Name } token ? text.AsSpan(token.Start..token.End) : [];

    /// <summary>How likely the parenthesis starts a call on the engine. Null if it does not.</summary>
    private UseEvidence? EvidenceOfCall(int parenthesis)
    {
        var method = BeforeTypeArguments(parenthesis - 1);
        var name = NameAt(method);
        var isAsync = language == CodeLanguage.CSharp && name.EndsWith("Async");
        if (!IsOperation(isAsync ? name[..^"Async".Length] : name) || ReceiverOf(method) is not { } receiver)
            return null;
        // Laravel has a facade of this name.
        if (
            language == CodeLanguage.Php
            && NameAt(receiver) is "Context"
            && SymbolAt(receiver + 1) == ':'
            && !receivers.Contains("Context")
        )
            return null;
        var evidence = Receivers.EvidenceOf(NameOfReceiver(receiver), receivers);
        // Only the .NET library spells its methods this way.
        return isAsync && evidence == UseEvidence.StateReceiver ? UseEvidence.Certain : evidence;
    }

    /// <summary>The name in <c>state</c>, <c>getState()</c> or <c>GetRequiredService&lt;State&gt;()</c>, given the last token.</summary>
    private ReadOnlySpan<char> NameOfReceiver(int end)
    {
        if (SymbolAt(end) != ')' || SymbolAt(end - 1) != '(')
            return NameAt(end);
        var isService = SymbolAt(end - 2) == '>' && NameAt(BeforeTypeArguments(end - 2)) is "GetService" or "GetRequiredService";
        return NameAt(isService ? end - 3 : end - 2);
    }

    private bool IsOperation(ReadOnlySpan<char> name) =>
        language == CodeLanguage.CSharp ? name is "Get" or "Set" or "Delete" or "Exists" : name is "get" or "set" or "delete" or "exists";

    /// <summary>Steps back over <c>&lt;T&gt;</c> or <c>::&lt;T&gt;</c>, if that ends at the token.</summary>
    private int BeforeTypeArguments(int end)
    {
        if (SymbolAt(end) != '>')
            return end;
        var depth = 0;
        for (var at = end; at > end - MaxTypeArgumentTokens; at--)
        {
            if (SymbolAt(at) == '>' && SymbolAt(at - 1) is not ('=' or '-'))
                depth++;
            else if (SymbolAt(at) == '<' && --depth == 0)
                return SymbolAt(at - 1) == ':' ? at - 3 : at - 1;
        }
        return end;
    }

    /// <summary>The last token of the expression whose member is at the token. Null if that is not a member.</summary>
    private int? ReceiverOf(int member)
    {
        while (true)
        {
            var isAccess =
                language == CodeLanguage.Php
                    ? (SymbolAt(member - 2), SymbolAt(member - 1)) is ('-', '>') or (':', ':')
                    : SymbolAt(member - 1) == '.';
            if (!isAccess)
                return null;
            var receiver = member - (language == CodeLanguage.Php ? 3 : 2);
            if (SymbolAt(receiver) is '?' or '!')
                receiver--;

            // Shared state in Rust is reached through its lock or cell: `state.lock().unwrap().get(…)`.
            var opening = TokenAt(receiver - 1).Kind == CodeTokenKind.PlainString ? receiver - 2 : receiver - 1;
            member = SymbolAt(receiver) == ')' && SymbolAt(opening) == '(' ? opening - 1 : receiver;
            if (
                language != CodeLanguage.Rust
                || NameAt(member) is not ("lock" or "read" or "write" or "borrow" or "borrow_mut" or "unwrap" or "expect" or "await")
            )
                return receiver;
        }
    }

    private void ReadFirstArgument(int at, UseEvidence evidence)
    {
        if (NameAt(at) is "key" && SymbolAt(at + 1) is ':' or '=')
            at += 2;
        if (SymbolAt(at) == '&')
            at++;
        if (at >= _tokens.Count || SymbolAt(at) == ')')
            return;
        var isFormat = NameAt(at) is "format" && SymbolAt(at + 1) == '!';
        var token = TokenAt(isFormat ? at + 3 : at);
        var content = token.Kind is CodeTokenKind.Name or CodeTokenKind.Symbol or CodeTokenKind.Other ? "" : text[token.Start..token.End];
        if (token.Kind == CodeTokenKind.UnclosedString)
            _uses.Add(new(LeadingPath(content), token.Start, evidence) { IsUnfinished = true });
        else if (token.Kind == CodeTokenKind.PlainString && !isFormat && (SymbolAt(at + 1) is ',' or ')' or ';' || at + 1 == _tokens.Count))
            _uses.Add(new(content, token.Start, evidence));
        else if (LeadingPath(content) is var prefix && (prefix.Length > 0 || evidence > UseEvidence.SimilarReceiver))
            _computed.Add(new(prefix, new(token.Start, token.End)));
    }

    /// <summary>The text before the first character that ends a path or starts a format specifier.</summary>
    private static string LeadingPath(string content) =>
        new([
            .. content.TakeWhile(character => character == '.' || (DottedName.IsNameCharacter(character) && !"%(),;".Contains(character))),
        ]);
}
