using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Calls;

/// <summary>
/// Renders URLs, file paths and headers without allowing path traversal or header injection.
/// A placeholder value that cannot be inserted safely causes a <see cref="ClientException"/>.
/// </summary>
internal static class SafeRenderer
{
    public static Value Url(Template url, Bindings bindings)
    {
        RejectSpecialSegments(url, bindings, "?#", placeholder => placeholder.Start > 0);
        return bindings.Render(url, (placeholder, text) => placeholder.Start == 0 ? text : Uri.EscapeDataString(text));
    }

    public static Value FilePath(Template path, Bindings bindings)
    {
        // A placeholder that is the entire key may contain slashes. The file client still confines it to the root.
        if (path.Placeholders is [{ Start: 0 } only] && only.End == path.Scalar.Value.Length)
            return bindings[only].Text!.Split('/', '\\').Contains("..") ? throw PathTraversalError(only) : bindings.Render(path);
        RejectSpecialSegments(path, bindings, "", _ => true);
        return bindings.Render(path, (placeholder, text) =>
            text.AsSpan().ContainsAny('/', '\\', '\0') ? throw PathTraversalError(placeholder) : text
        );
    }

    public static Dictionary<string, string> Headers(ObjectExpression headers, Bindings bindings, Masker masker)
    {
        var rendered = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, header) in headers.Fields)
        {
            if (header.Node.IsNull)
                continue;
            var value = bindings.Render((Template)header);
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
            rendered[name] = value.Text!;
        }
        return rendered;
    }

    // A server may echo only a part of the header, such as the token of "Bearer token" or one of several cookies.
    private static void RememberSecret(string header, Masker masker)
    {
        masker.MarkWhole(header);
        foreach (var item in header.Split(';', StringSplitOptions.TrimEntries))
            masker.MarkWhole(item[(item.AsSpan().TrimEnd('=').IndexOfAny(' ', '=') + 1)..]);
    }

    // Rejects a path segment that a value makes empty, "." or "..". Such a segment selects another resource even when encoded.
    private static void RejectSpecialSegments(
        Template template,
        Bindings bindings,
        string pathTerminators,
        Func<Placeholder, bool> isUntrusted
    )
    {
        var dots = 0;
        var hasNonDot = false;
        Placeholder? segmentPlaceholder = null;
        for (var i = 0; i <= template.Placeholders.Length; i++)
        {
            if (!Scan(template.TextBefore(i), isTrusted: true))
                return;
            if (i == template.Placeholders.Length)
                break;
            var placeholder = template.Placeholders[i];
            if (isUntrusted(placeholder))
                segmentPlaceholder = placeholder;
            if (!Scan(bindings[placeholder].Text, isTrusted: !isUntrusted(placeholder)))
                return;
        }
        EndSegment();

        // Returns false at the end of the path. Only trusted text can contain separators.
        bool Scan(ReadOnlySpan<char> text, bool isTrusted)
        {
            foreach (var character in text)
            {
                if (isTrusted && (character is '/' or '\\' || pathTerminators.Contains(character)))
                    EndSegment();
                else if (character == '.')
                    dots++;
                else
                    hasNonDot = true;
                if (isTrusted && pathTerminators.Contains(character))
                    return false;
            }
            return true;
        }

        void EndSegment()
        {
            if (segmentPlaceholder is not null && !hasNonDot && dots <= 2)
                throw PathTraversalError(segmentPlaceholder);
            dots = 0;
            hasNonDot = false;
            segmentPlaceholder = null;
        }
    }

    private static ClientException PathTraversalError(Placeholder placeholder) =>
        new(
            ClientFailure.Failed,
            $"The value of `{placeholder}` would change the path that the manifest specifies.",
            "Use a single path segment: not empty, not `.` or `..`, and without a slash in a file path."
        );
}
