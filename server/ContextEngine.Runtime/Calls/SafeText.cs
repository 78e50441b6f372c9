using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Calls;

/// <summary>
/// Renders URLs, file paths and headers without allowing path traversal or header injection.
/// A placeholder value that cannot be inserted safely causes a <see cref="ClientException"/>.
/// </summary>
internal static class SafeText
{
    public static Value Url(Template url, Bindings bindings)
    {
        RefuseSpecialSegments(url, bindings, "?#", placeholder => placeholder.Start > 0);
        return bindings.TextOf(url, (placeholder, text) => placeholder.Start == 0 ? text : Uri.EscapeDataString(text));
    }

    public static Value FilePath(Template path, Bindings bindings)
    {
        // A placeholder that is the entire key may contain slashes. The file client still confines it to the root.
        if (path.Placeholders is [{ Start: 0 } only] && only.End == path.Scalar.Value.Length)
            return bindings[only].Text!.Split('/', '\\').Contains("..") ? throw ChangesPath(only) : bindings.TextOf(path);
        RefuseSpecialSegments(path, bindings, "", _ => true);
        return bindings.TextOf(path, (placeholder, text) =>
            text.AsSpan().ContainsAny('/', '\\', '\0') ? throw ChangesPath(placeholder) : text
        );
    }

    public static Dictionary<string, string> Headers(ObjectExpression headers, Bindings bindings, Masker masker)
    {
        var spelled = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, header) in headers.Fields)
        {
            if (header.Node.IsNull)
                continue;
            var value = bindings.TextOf((Template)header);
            if (Secrets.IsSecretHeader(name))
                RememberSecret(value.Text!, masker);
            if (value.Text.AsSpan().ContainsAny('\r', '\n', '\0'))
            {
                throw new ClientException(
                    ClientFailure.Failed,
                    $"The value of the header `{name}` contains a line break.",
                    "Remove the line break. In a YAML block scalar, `>-` removes the trailing one."
                );
            }
            spelled[name] = value.Text!;
        }
        return spelled;
    }

    // A server may echo only a part of the header, such as the token of "Bearer token" or one of several cookies.
    private static void RememberSecret(string header, Masker masker)
    {
        masker.MarkWhole(header);
        foreach (var item in header.Split(';', StringSplitOptions.TrimEntries))
            masker.MarkWhole(item[(item.AsSpan().TrimEnd('=').IndexOfAny(' ', '=') + 1)..]);
    }

    // Rejects a path segment that a value makes empty, "." or "..". Such a segment selects another resource even when encoded.
    private static void RefuseSpecialSegments(Template template, Bindings bindings, string pathEnds, Func<Placeholder, bool> isValue)
    {
        var dots = 0;
        var isOther = false;
        Placeholder? culprit = null;
        for (var i = 0; i <= template.Placeholders.Length; i++)
        {
            if (!Scan(template.TextBefore(i), isStructure: true))
                return;
            if (i == template.Placeholders.Length)
                break;
            var placeholder = template.Placeholders[i];
            if (isValue(placeholder))
                culprit = placeholder;
            if (!Scan(bindings[placeholder].Text, isStructure: !isValue(placeholder)))
                return;
        }
        EndSegment();

        // Returns false at the end of the path. Only trusted text can contain separators.
        bool Scan(ReadOnlySpan<char> text, bool isStructure)
        {
            foreach (var character in text)
            {
                if (isStructure && (character is '/' or '\\' || pathEnds.Contains(character)))
                    EndSegment();
                else if (character == '.')
                    dots++;
                else
                    isOther = true;
                if (isStructure && pathEnds.Contains(character))
                    return false;
            }
            return true;
        }

        void EndSegment()
        {
            if (culprit is not null && !isOther && dots <= 2)
                throw ChangesPath(culprit);
            dots = 0;
            isOther = false;
            culprit = null;
        }
    }

    private static ClientException ChangesPath(Placeholder placeholder) =>
        new(
            ClientFailure.Failed,
            $"The value of `{placeholder}` would change the path that the manifest specifies.",
            "Use a single path segment: not empty, not `.` or `..`, and without a slash in a file path."
        );
}
