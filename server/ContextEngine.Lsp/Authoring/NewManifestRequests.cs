using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Rename;
using ContextEngine.Generators;
using ContextEngine.Generators.Scaffolding;
using ContextEngine.Lsp.Views;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Authoring;

/// <summary>Lists what a new manifest can be generated from, and generates its text. The client writes the file.</summary>
internal static class NewManifestRequests
{
    public static void Register(Routes routes)
    {
        routes.Request<Request?, Choices>(
            "contextEngine/manifestSources",
            (context, request) => List(context, Required(request)),
            needsIndex: true
        );
        routes.Request<Request?, NewManifest>(
            "contextEngine/newManifest",
            (context, request) => Create(context, Required(request)),
            needsIndex: true
        );
    }

    private static Request Required(Request? request) => request ?? throw ViewRequest.Missing("uri");

    private static Choices List(RequestContext context, Request request)
    {
        var sources = new FolderContext(context, request.Uri, request.Profile).Sources;
        var databases = ManifestSources.Databases(sources);
        var tables =
            from database in databases
            from table in database.Value.Tables
            where table.Columns.Length > 0 && TableScaffold.CanBeWritten(table.Name)
            select new TableChoice(
                database.Key,
                table.Name,
                table.PrimaryKey is [] ? Array.ConvertAll(table.Columns, column => column.Name) : null,
                table.PrimaryKey.OfType<string>().Where(column => TableScaffold.SelectsList(table.PrimaryKey, [column])).ToArray()
                    is [_, ..] listBy
                    ? listBy
                    : null
            );
        var endpoints =
            from api in ApisOf(context, request, sources)
            from path in api.Document.Paths
            where path.Methods?.Contains("GET") == true
            select new EndpointChoice(api.UrlStart, path.Text, path.Summary is { } summary ? Secrets.MaskUrls(summary) : null);
        return new([.. tables], [.. (sources.Profile?.Connections.Keys.AsEnumerable() ?? []).Except(databases.Keys)], [.. endpoints]);
    }

    private static NewManifest Create(RequestContext context, Request request)
    {
        var folderContext = new FolderContext(context, request.Uri, request.Profile);
        var path = context.PathOf(request.Uri!);
        var name = Manifest.NameOf(Path.GetFileName(path)) ?? throw new RequestFailedException("The file name must end in .yml or .yaml.");
        if (Renames.ValidateName(name, isFile: true) is { } invalid)
            throw new RequestFailedException(invalid);

        List<string> warnings = [];
        using var text = new StringWriter { NewLine = "\n" };
        try
        {
            if (KeysOf(context, request, folderContext, warnings.Add) is { } keys)
                new ScaffoldWriter(text, ScaffoldWriter.MaxLevels, warnings.Add).Write(keys);
        }
        catch (GeneratorException error)
        {
            // Its help names flags of the command line.
            throw new RequestFailedException(error.Message);
        }
        return new(text.ToString(), warnings, ChangeOf(context, request, folderContext, path));
    }

    private static ScaffoldKey? KeysOf(RequestContext context, Request request, FolderContext folderContext, Action<string> warn)
    {
        if (request.Sample is { } sample)
            return JsonScaffold.Nest(
                null,
                JsonScaffold.FromSample(JsonInput.Parse("The sample", folderContext.Folder, sample.TrimStart('\uFEFF')), "")
            );
        if (request.Table is { } name)
        {
            var connection = request.Connection ?? throw ViewRequest.Missing("connection");
            if (
                ManifestSources.Databases(folderContext.Sources).GetValueOrDefault(connection) is not { } schema
                || schema.FindTable(name) is not { } table
            )
                throw new RequestFailedException($"The table {name} is not known. If it is new, pull the database schema.");
            var primaryKey = table.PrimaryKey;
            var columns = Array.ConvertAll(table.Columns, each => new SourceColumn(
                each.Name,
                each.Type,
                each.Comment,
                primaryKey.Contains(each.Name)
            ));
            var scaffold = new TableScaffold(
                new(schema.Driver, table.Comment, columns),
                table.Name,
                connection,
                folderContext.Dialect,
                warn
            )
            {
                Existing = folderContext.FindInputs(),
            };
            return scaffold.Build(null, request.By is { } column ? [new(column)] : []);
        }
        if (request.Path is null)
            return null;
        var urlStart = request.UrlStart ?? throw ViewRequest.Missing("urlStart");
        if (Secrets.InUrls(urlStart).Count > 0)
            throw new RequestFailedException("The URL contains a secret. Remove it, and send the secret in the load's headers.");
        var document = ApisOf(context, request, folderContext.Sources).FirstOrDefault(api => api.UrlStart == urlStart).Document;
        return Array.Find(document?.Paths ?? [], each => each.Text == request.Path) is { } found
            ? ApiScaffold.Build(urlStart, document!, found, folderContext.Dialect, folderContext.FindInputs())
            : throw new RequestFailedException($"The API has no path {request.Path}.");
    }

    /// <summary>Lists the new file if the configuration would otherwise hide it, and an API document that the user chose.</summary>
    private static ConfigurationChange? ChangeOf(RequestContext context, Request request, FolderContext folderContext, string path)
    {
        var folder = folderContext.Sources.Folder;
        List<JsonField> fields = [];
        if (folderContext.Configuration?.Lists(folderContext.Folder, path) == false)
            fields.Add(ConfigurationTemplate.ManifestsField(folder, [path]));
        if (request is { Document: { } document, UrlStart: { } urlStart })
            fields.Add(
                JsonField.OfObject("apis", [new(urlStart, ValueJson.Quote(CanonicalPath.Relative(folder, context.PathOf(document))))])
            );
        if (fields.Count == 0)
            return null;
        folderContext.RequireValidConfiguration();
        var text = folderContext.Configuration?.Text ?? new SourceText("");
        return ConfigurationChange.Of(context, Path.Join(folder, Configuration.FileName), text, new(text, fields));
    }

    private static IEnumerable<(string UrlStart, ApiDocument Document)> ApisOf(
        RequestContext context,
        Request request,
        SetSources sources
    ) =>
        request.Document is { } uri
            ? [(request.UrlStart ?? "", ManifestSources.ReadApi(sources, context.PathOf(uri)))]
            : ManifestSources.Apis(sources);

    private sealed record Request(
        DocumentUri? Uri,
        string? Profile,
        string? Sample,
        string? Connection,
        string? Table,
        string? By,
        DocumentUri? Document,
        string? UrlStart,
        string? Path
    );

    private sealed record TableChoice(string Connection, string Table, string[]? Columns, string[]? ListBy);

    private sealed record EndpointChoice(string UrlStart, string Path, string? Summary);

    private sealed record Choices(TableChoice[] Tables, string[] OtherConnections, EndpointChoice[] Endpoints);

    private sealed record NewManifest(string Text, List<string> Warnings, ConfigurationChange? Configuration);
}
