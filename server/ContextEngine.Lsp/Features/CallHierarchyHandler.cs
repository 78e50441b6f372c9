using ContextEngine.Analysis.Graph;
using ContextEngine.Editor.CallHierarchy;
using ContextEngine.Editor.DocumentSymbols;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

/// <summary>A key's outgoing calls are what it depends on, and its incoming calls are the keys that use it.</summary>
internal static class CallHierarchyHandler
{
    public static void Register(Routes routes)
    {
        routes.Declare(capabilities => capabilities.CallHierarchyProvider = true);
        routes.Request<CallHierarchyPrepareParams, CallHierarchyItem[]?>(TextDocumentNames.PrepareCallHierarchy, Prepare);
        routes.Request<CallHierarchyIncomingCallsParams, List<CallHierarchyIncomingCall>?>(
            TextDocumentNames.CallHierarchyIncoming,
            Incoming
        );
        routes.Request<CallHierarchyOutgoingCallsParams, List<CallHierarchyOutgoingCall>?>(
            TextDocumentNames.CallHierarchyOutgoing,
            Outgoing
        );
    }

    private static CallHierarchyItem[]? Prepare(RequestContext context, CallHierarchyPrepareParams request) =>
        context.CursorAt(request) is var (set, manifest, offset) && Symbols.KeyAt(set, manifest, offset) is { } key
            ? [ItemOf(context, key, DocumentOutline.DetailOf(key))]
            : null;

    private static List<CallHierarchyIncomingCall>? Incoming(RequestContext context, CallHierarchyIncomingCallsParams request) =>
        Find(context, request.Item) is not var (graph, key)
            ? null
            : KeyHierarchy
                .UsedBy(graph, key)
                .ConvertAll(dependent => new CallHierarchyIncomingCall
                {
                    From = ItemOf(context, dependent.Key, dependent.Reason),
                    FromRanges = new(dependent.Spans.Select(dependent.Key.Manifest.Text.RangeOf)),
                });

    private static List<CallHierarchyOutgoingCall>? Outgoing(RequestContext context, CallHierarchyOutgoingCallsParams request) =>
        Find(context, request.Item) is not var (graph, key)
            ? null
            : KeyHierarchy
                .DependsOn(graph, key)
                .ConvertAll(dependency => new CallHierarchyOutgoingCall
                {
                    To = ItemOf(context, dependency.Key, dependency.Reason),
                    FromRanges = new(dependency.Spans.Select(key.Manifest.Text.RangeOf)),
                });

    /// <summary>Finds an item's key by its path, which stays valid if the file is edited while the hierarchy is open.</summary>
    private static (DependencyGraph Graph, Key Key)? Find(RequestContext context, CallHierarchyItem item) =>
        context.FileAt(item.Uri) is var (manifest, set) && manifest.Find(item.Name).Key is { } key
            ? (set.Analyze(context.Cancellation).Graph, key)
            : null;

    private static CallHierarchyItem ItemOf(RequestContext context, Key key, string? detail) =>
        new()
        {
            Name = DocumentOutline.LabelOf(key.Path),
            Detail = detail,
            Kind = ProtocolConversions.KindOf(key),
            Uri = context.UriOf(key.Manifest.Path),
            Range = key.Manifest.Text.RangeOf(key.Entry.Span),
            SelectionRange = key.Manifest.Text.RangeOf(key.NameSpan),
        };
}
