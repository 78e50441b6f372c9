using ContextEngine.Editor;
using ContextEngine.Manifests.Text;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using SpanEdit = ContextEngine.Manifests.Syntax.TextEdit;

namespace ContextEngine.Lsp.Features;

/// <summary>Builds a workspace edit from text edits and file operations, in the best format that the client supports.</summary>
internal sealed class WorkspaceChanges(RequestContext context)
{
    private const string AnnotationId = "confirm";

    private readonly List<WorkspaceEditDocumentChange> _before = [],
        _after = [];
    private readonly OrderedDictionary<string, List<TextEdit>> _edits = [];

    public bool IsEmpty => _before.Count + _edits.Count + _after.Count == 0;

    /// <summary>Whether the client can <c>create</c> or <c>rename</c> a file as part of an edit.</summary>
    public static bool Allows(RequestContext context, string operation) =>
        context.Client.Supports("workspace.workspaceEdit.resourceOperations", operation);

    public WorkspaceChanges Edit(IEnumerable<FileEdits> files)
    {
        foreach (var (manifest, edits) in files)
            Edit(manifest.Path, manifest.Text, edits);
        return this;
    }

    public WorkspaceChanges Edit(string path, SourceText text, IEnumerable<SpanEdit> edits)
    {
        foreach (var edit in edits)
        {
            _edits.TryAdd(path, []);
            _edits[path].Add(new() { Range = text.RangeOf(edit.Span), NewText = edit.NewText });
        }
        return this;
    }

    /// <summary>Adds the creation of a file. The edit fails if the file exists.</summary>
    public WorkspaceChanges Create(string path, string content)
    {
        _before.Add(new CreateFile { Uri = context.UriOf(path) });
        return Edit(path, new(""), [new(default, content)]);
    }

    public WorkspaceChanges Move(string from, string to)
    {
        _after.Add(new RenameFile { OldUri = context.UriOf(from), NewUri = context.UriOf(to) });
        return this;
    }

    public WorkspaceEdit Build()
    {
        if (_before.Count + _after.Count == 0 && !context.Client.Supports("workspace.workspaceEdit.documentChanges"))
            return new() { Changes = _edits.ToDictionary(file => context.UriOf(file.Key), file => file.Value.AsEnumerable()) };

        // Versions let the client reject the edit if a document has changed in the meantime.
        var edits = _edits.Select(file => new WorkspaceEditDocumentChange(
            new TextDocumentEdit
            {
                TextDocument = new() { Uri = context.UriOf(file.Key), Version = context.Snapshot.VersionOf(file.Key) },
                Edits = file.Value,
            }
        ));
        return new() { DocumentChanges = new(_before.Concat(edits).Concat(_after)) };
    }

    /// <summary>Builds edits and moves that the user must confirm if there are warnings. A client that cannot ask shows the warnings.</summary>
    public object BuildWithWarnings(IReadOnlyList<string> warnings, bool canDecline = true)
    {
        if (warnings.Count == 0)
            return Build();
        string[] sentences = [.. warnings.Distinct().Select(warning => warning.Replace('`', '\''))];
        if (
            !canDecline
            || !context.Client.Supports("workspace.workspaceEdit.changeAnnotationSupport")
            || !context.Client.Supports("workspace.workspaceEdit.documentChanges")
        )
        {
            context.Session.Connection.Show(MessageType.Warning, string.Join(' ', sentences));
            return Build();
        }

        // Every change has the annotation, so that declining leaves no half of a rename behind.
        return new AnnotatedChanges(
            [
                .. _edits.Select(file => new AnnotatedFile(
                    new() { Uri = context.UriOf(file.Key), Version = context.Snapshot.VersionOf(file.Key) },
                    file.Value.ConvertAll(edit => new AnnotatedEdit(edit.Range, edit.NewText, AnnotationId))
                )),
                .. _after.Select(move => new AnnotatedMove("rename", move.RenameFile!.OldUri, move.RenameFile.NewUri, AnnotationId)),
            ],
            new()
            {
                [AnnotationId] = new(
                    sentences[0],
                    NeedsConfirmation: true,
                    sentences.Length > 1 ? string.Join("\n\n", sentences[1..]) : null
                ),
            }
        );
    }

    private sealed record AnnotatedChanges(object[] DocumentChanges, Dictionary<string, Annotation> ChangeAnnotations);

    private sealed record AnnotatedFile(OptionalVersionedTextDocumentIdentifier TextDocument, List<AnnotatedEdit> Edits);

    private sealed record AnnotatedEdit(Range Range, string NewText, string AnnotationId);

    private sealed record AnnotatedMove(string Kind, DocumentUri OldUri, DocumentUri NewUri, string AnnotationId);

    private sealed record Annotation(string Label, bool NeedsConfirmation, string? Description);
}
