using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Databases;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Generators.Types;

/// <summary>Infers the shape of each key in a set, independently of the target language.</summary>
internal sealed class ShapeInference
{
    private readonly ManifestSet _set;
    private readonly SetSources _sources;
    private readonly Dictionary<Key, ObjectShape> _objects = [];
    private readonly Dictionary<Key, Shape> _lists = [];
    private readonly Dictionary<Key, EnumShape> _enums = [];

    /// <param name="set">The manifests.</param>
    /// <param name="sources">If given, a key without a declared type gets that of its column.</param>
    public ShapeInference(ManifestSet set, SetSources? sources = null)
    {
        _set = set;
        _sources = sources ?? SetSources.None;
        // Create all objects before filling any, because an alias may refer to a later or an enclosing object.
        Key[] owners =
        [
            .. set.Manifests.Where(manifest => manifest.Root.IsReachable).SelectMany(manifest => manifest.Keys).Where(HasFields),
        ];
        foreach (var key in owners)
            _objects[key] = new(PathOf(key), KeyNotes.Of(key));
        foreach (var key in owners)
        {
            _objects[key].Fields.AddRange(key.Children.Select(FieldOf));
            AddTargets(_objects[key], TargetsOf(key).Where(target => key.Child(target.Name) is null), key.CoveringLoad);
        }

        Root = _objects.GetValueOrDefault(set.Manifests[0].Root) is { Path: [] } only ? only : new([], KeyNotes.None);
        if (set.Dialect.KeysStartWithFileName)
            Root.Fields.AddRange(set.Manifests.Select(manifest => manifest.Root).Where(root => root.IsReachable).Select(FieldOf));
    }

    /// <summary>The whole set as one object.</summary>
    public ObjectShape Root { get; }

    public Shape Of(Key key) => Of(key, steps: 0);

    private Shape Of(Key key, int steps)
    {
        var shape = WithEnum(key, Unconstrained(key, steps));
        return key.Rules is { IsRequired: true } ? shape with { MayBeNull = false, IsRequired = true } : shape;
    }

    private Shape WithEnum(Key key, Shape shape)
    {
        if (key.Rules?.PublicEnum is not { } values || shape.ItemObject is not null)
            return shape;
        var ofValues = values
            .Select(string? (value) => value.Type)
            .Aggregate((first, second) => first is null ? null : Common(first, second));
        var type = (shape.Type == "list" ? shape.ItemType : shape.Type) ?? ofValues;
        if (ofValues is null || type is null || Common(type, ofValues) != type)
            return shape;
        _enums.TryAdd(key, new(PathOf(key), values));
        return shape.Type == "list"
            ? shape with
            {
                Enum = _enums[key],
                ItemType = type,
                ItemMayBeNull = false,
            }
            : shape with
            {
                Enum = _enums[key],
                Type = type,
            };
    }

    private Shape ListOf(Key key, Block load)
    {
        if (_lists.TryGetValue(key, out var known))
            return known;
        var list = DeclaredShape(key) with { Type = "list", MayBeNull = false };
        if (load.Pick is { } pick && ColumnTypes.ColumnOf(_sources, load, pick) is (_, { Type: { } type } column))
            list = list with { ItemType = Common(type, list.ItemType), ItemMayBeNull = column.IsNullable };
        if (load is { Pick: null, RowMap: { } map })
        {
            list = list with { ItemType = "map", ItemObject = new([.. PathOf(key), "item"], KeyNotes.None) };
            AddTargets(list.ItemObject, map.Root.Children, load);
        }
        return _lists[key] = list;
    }

    private Shape Unconstrained(Key key, int steps)
    {
        if (_objects.TryGetValue(key, out var own))
            return new("map") { Object = own, MayBeNull = !key.IsCollection && !TargetsOf(key).Any() };

        var shape = key.IsMany ? ListOf(key, key.CoveringLoad!) : DeclaredShape(key);
        var isTyped = (key.DeclaredType ?? key.Rules?.ConvertTo) is not null;
        if (!isTyped && IsVariable(key))
            shape = shape with { Type = shape.Type ?? "string", MayBeText = shape.Type is not (null or "string") };
        if (!isTyped && ColumnTypes.ColumnOf(_sources, key)?.Column.Type is { } column)
            shape = shape with { Type = Common(column, shape.Type) };
        // If the key's own type is unknown, use the type of the key that its placeholder refers to.
        if (shape.Type is null or "map" && steps < Limits.MaxChainLength && ReferencedKey(key) is { } target)
        {
            var named = Of(target, steps + 1);
            shape = shape.Type is null || named.Type == shape.Type ? named with { MayBeNull = true, IsRequired = false } : shape;
        }
        return key.Default is null or Template { WholePlaceholder: not null } or Template { Scalar.IsNull: true }
            ? shape
            : shape with
            {
                MayBeNull = false,
                IsRequired = true,
            };
    }

    // The value comes from either the column or the default, so the type must allow both.
    private static string? Common(string column, string? ofDefault) =>
        (column, ofDefault) switch
        {
            _ when ofDefault is null || ofDefault == column => column,
            ("float", "integer") or ("integer", "float") => "float",
            ("datetime", "string") => "string",
            _ => null,
        };

    private static Shape DeclaredShape(Key key) =>
        new(KeyValues.TypeOf(key))
        {
            ItemType =
                key.Default is ListExpression list && list.Items.Select(ScalarTypeOf).Distinct().ToArray() is [var only] ? only : null,
        };

    private static string? ScalarTypeOf(Expression item) =>
        (item is Template { WholePlaceholder: null } template ? template.Scalar.Kind : ScalarKind.Null) switch
        {
            ScalarKind.Text => "string",
            ScalarKind.Integer => "integer",
            ScalarKind.Float => "float",
            ScalarKind.Boolean => "boolean",
            _ => null,
        };

    private Key? ReferencedKey(Key key)
    {
        var value = key.IsAlias ? KeyValues.ForwardedExpressionOf(key) : key.Default;
        return value is Template { WholePlaceholder: { } whole } && _set.Resolve(whole) is { } target
            ? KeyValues.CounterpartOf(key, target)
            : null;
    }

    private Field FieldOf(Key key) => new(key.Name, Of(key), KeyNotes.Of(key), key);

    private void AddTargets(ObjectShape shape, IEnumerable<MapNode> targets, Block? load)
    {
        foreach (var target in targets)
        {
            var value = load!.Client == ClientKind.Env ? new("string") : Shape.Unknown;
            if (target.Entry is { } entry && ColumnTypes.ColumnOf(_sources, load, entry)?.Column.Type is { } column)
                value = new(column);
            if (target.Entry is null && shape.Path.Length < Limits.MaxNestingLevels)
            {
                value = new("map") { Object = new([.. shape.Path, target.Name], KeyNotes.None), MayBeNull = false };
                AddTargets(value.Object, target.Children, load);
            }
            shape.Fields.Add(new(target.Name, value, KeyNotes.None, null));
        }
    }

    private static bool HasFields(Key key) => !key.IsLeaf || TargetsOf(key).Any();

    private static IEnumerable<MapNode> TargetsOf(Key key) =>
        key.CoveringLoad?.Map?.NodeOf(key) is { Entry: null } node ? node.Children : [];

    private static bool IsVariable(Key key) => key.CoveringLoad?.Client == ClientKind.Env;

    private static string[] PathOf(Key key)
    {
        if (key.Parent is { } parent)
            return [.. PathOf(parent), key.Name];
        return key.Manifest.Dialect.KeysStartWithFileName ? [key.Name] : [];
    }
}
