using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using Microsoft.OpenApi;

namespace ContextEngine.Workspaces.Sources;

/// <summary>
/// A value that matches one of several schemas of an API document. It has every field and type that any of their <c>allOf</c>,
/// <c>oneOf</c> and <c>anyOf</c> parts lists, so that nothing is reported that some response could satisfy.
/// </summary>
/// <param name="alternatives">The schemas. Null stands for one that is unknown.</param>
/// <param name="document">Their document. It is locked while references are resolved, because the library is not thread-safe.</param>
internal sealed class SchemaShape(List<IOpenApiSchema?> alternatives, OpenApiDocument document) : JsonShape
{
    private const int MaxDepth = 64;

    public override string? Type =>
        (Types & ~JsonSchemaType.Null) switch
        {
            JsonSchemaType.String => Parts.Schemas.Exists(schema => schema.Format is "date-time" or "date") ? "datetime" : "string",
            JsonSchemaType.Integer => "integer",
            JsonSchemaType.Number or (JsonSchemaType.Number | JsonSchemaType.Integer) => "float",
            JsonSchemaType.Boolean => "boolean",
            JsonSchemaType.Array => "list",
            JsonSchemaType.Object => "map",
            _ => null,
        };

    // Documents that are generated from JavaScript call every number `number`, so it may be an integer.
    public override ValueTypes Compatible =>
        Type switch
        {
            null => ValueTypes.Any,
            "string" or "datetime" => ValueTypes.String | ValueTypes.Datetime,
            "integer" or "float" => ValueTypes.Integer | ValueTypes.Float,
            var type => KeyValues.TypeNamed(type),
        };

    public override IEnumerable<string> FieldNames => Parts.Schemas.SelectMany(schema => schema.Properties?.Keys ?? []).Distinct();

    public override bool IsOpen => !Parts.Known.Fields || Parts.HasUnknown || Parts.Schemas.Exists(AllowsOtherFields);

    public override JsonShape? Row =>
        Parts.Schemas.FindAll(schema => schema.Type?.HasFlag(JsonSchemaType.Array) == true || schema.Items is not null) switch
        {
            [] => this,
            var lists when Type == "list" => new SchemaShape(lists.ConvertAll(list => list.Items), document),
            _ => null,
        };

    public override string? Description => Parts.Description;

    public override bool IsNullable => Types.HasFlag(JsonSchemaType.Null);

    public override bool IsDeprecated => Parts.Schemas.Exists(schema => schema.Deprecated);

    private JsonSchemaType Types =>
        Parts is { Known.Type: true, HasUnknown: false }
            ? Parts.Schemas.Aggregate(default(JsonSchemaType), (types, schema) => types | TypeOf(schema))
            : default;

    private SchemaParts Parts
    {
        get
        {
            lock (document)
                return field ??= new(alternatives);
        }
    }

    public override JsonShape? Field(string name)
    {
        List<IOpenApiSchema?> found = [];
        foreach (var schema in Parts.Schemas)
        {
            if (schema.Properties?.TryGetValue(name, out var property) == true)
                found.Add(property);
        }
        // A document may require a field without describing it.
        return found.Count > 0 || !IsOptional(name) ? new SchemaShape(found.Count > 0 ? found : [null], document) : null;
    }

    public override bool IsOptional(string name) => !Parts.Schemas.Exists(schema => schema.Required?.Contains(name) == true);

    private static JsonSchemaType TypeOf(IOpenApiSchema schema) =>
        (schema.Type ?? default) | (schema.Properties is { Count: > 0 } ? JsonSchemaType.Object : default);

    // A discriminator means that other schemas extend this one.
    private static bool AllowsOtherFields(IOpenApiSchema schema) =>
        schema
            is { AdditionalProperties: not null }
                or { PatternProperties.Count: > 0 }
                or { DynamicRef: not null }
                or { Discriminator: not null, OneOf: null or [], AnyOf: null or [] }
                or IOpenApiSchemaMissingProperties
                and (
                    { Then: not null }
                    or { Else: not null }
                    or { DependentSchemas.Count: > 0 }
                    or { UnevaluatedPropertiesSchema: not null }
                );

    /// <summary>Whether every value that a schema allows has a listed type, and whether it has listed fields or cannot have any.</summary>
    private readonly record struct Knowledge(bool Type, bool Fields)
    {
        public static Knowledge operator |(Knowledge a, Knowledge b) => new(a.Type || b.Type, a.Fields || b.Fields);

        public static Knowledge operator &(Knowledge a, Knowledge b) => new(a.Type && b.Type, a.Fields && b.Fields);
    }

    /// <summary>The schemas that the alternatives are composed of, with references resolved.</summary>
    private sealed class SchemaParts
    {
        private readonly Dictionary<IOpenApiSchema, Knowledge> _visited = new(ReferenceEqualityComparer.Instance);

        public SchemaParts(List<IOpenApiSchema?> alternatives) => Known = VisitAlternatives(alternatives, 0);

        public List<IOpenApiSchema> Schemas { get; } = [];

        public Knowledge Known { get; }

        public bool HasUnknown { get; private set; }

        public string? Description { get; private set; }

        private Knowledge VisitAlternatives(IEnumerable<IOpenApiSchema?>? schemas, int depth) =>
            (schemas ?? []).Select(schema => Visit(schema, depth)).DefaultIfEmpty().Aggregate((a, b) => a & b);

        private Knowledge Visit(IOpenApiSchema? written, int depth)
        {
            if (depth > MaxDepth || ApiDocumentReader.Resolve(written) is not { } schema)
            {
                HasUnknown = true;
                return default;
            }
            if (!_visited.TryAdd(schema, default))
                return _visited[schema];
            Schemas.Add(schema);
            Description ??= (written as OpenApiSchemaReference)?.Reference.Description ?? schema.Description;

            // `nullable` alone gives only the null type, which says nothing of the other values.
            var type = TypeOf(schema);
            var hasType =
                type != default && (type != JsonSchemaType.Null || depth > 0) && !(type == JsonSchemaType.Null && IsComposed(schema));
            var known = new Knowledge(hasType, schema.Properties is { Count: > 0 } || (hasType && !type.HasFlag(JsonSchemaType.Object)));
            foreach (var part in schema.AllOf ?? [])
                known |= Visit(part, depth + 1);
            return _visited[schema] = known | VisitAlternatives(schema.OneOf, depth + 1) | VisitAlternatives(schema.AnyOf, depth + 1);
        }

        private static bool IsComposed(IOpenApiSchema schema) =>
            schema is { AllOf.Count: > 0 } or { OneOf.Count: > 0 } or { AnyOf.Count: > 0 };
    }
}
