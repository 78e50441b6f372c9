namespace ContextEngine.Workspaces.Tests.StoredData;

/// <summary>A random manifest of stored records. Its fields keep their identity through edits, so a test can follow their values.</summary>
internal sealed class RandomShop
{
    private static readonly string[] Variables = ["app.a", "app.b", "app.me.owner", "app.env.prefix"];

    private readonly Random _random;
    private readonly List<Entry> _records = [];
    private string _prefix = "v1";
    private string _ownerColumn = "user_id";
    private string _host = "one";
    private int _names;

    public RandomShop(Random random)
    {
        _random = random;
        for (var i = 0; i < 3; i++)
        {
            _records.Add(
                new()
                {
                    Name = NewName("r"),
                    StoreKey = NewName("k"),
                    Variables = SomeVariables(),
                    HasMap = random.Next(4) > 0,
                }
            );
            for (var count = random.Next(1, 4); count > 0; count--)
                Fields.Add(
                    new()
                    {
                        Id = ++_names,
                        Name = NewName("f"),
                        Record = _records[i],
                        Column = random.Next(2) == 0 ? NewName("c") : null,
                    }
                );
        }
    }

    public List<Field> Fields { get; } = [];

    public void Edit()
    {
        var (record, other, field) = (Pick(_records), Pick(_records), Pick(Fields));
        Action[] edits =
        [
            () => record.StoreKey = NewName("k"),
            () => record.StoreKey += ":v2",
            () => record.Variables = SomeVariables(),
            () => record.Variables = [.. Enumerable.Reverse(record.Variables)],
            () => (record.StoreKey, other.StoreKey) = (other.StoreKey, record.StoreKey),
            () => record.Table = NewName("t"),
            () => field.Name = NewName("f"),
            () => field.Record = record,
            () => (field.Record, record.Variables) = (record, field.Record.Variables),
            () => field.Column = NewName("c"),
            () => field.Column = null,
            () => field.Type = "integer",
            () => Fields.Remove(field),
            () => _prefix = NewName("v"),
            () => _ownerColumn = NewName("c"),
            () => _host = NewName("h"),
        ];
        Pick(edits)();
    }

    public override string ToString() =>
        $$"""
            a: { _load: { client: InMemory, key: a } }
            b: { _load: { client: InMemory, key: b } }
            env: { _load: { client: Env, map: { prefix: CONTEXT_ENGINE_UNSET } }, prefix: {{_prefix}} }
            db: { host: {{_host}} }
            me: { _load: { client: Db, connection: main, table: users, where: "id = ${app.a}", map: { owner: {{_ownerColumn}} } }, owner: }

            """ + string.Concat(_records.Where(record => Fields.Exists(field => field.Record == record)).Select(TextOf));

    private string TextOf(Entry record)
    {
        var fields = Fields.FindAll(field => field.Record == record);
        var placeholders = record.Variables.Select(name => $"${{{name}}}").ToList();
        var text = $"{record.Name}:\n  _store: {{ client: KVS, key: '{string.Join(':', [record.StoreKey, .. placeholders])}' }}\n";
        if (fields.FindAll(field => field.Column is not null) is [_, ..] loaded)
        {
            var map = string.Join(", ", loaded.Select(field => $"{field.Name}: {field.Column}"));
            text += record.HasMap
                ? $"  _load: {{ client: Db, connection: '${{app.db}}', table: {record.Table}, where: 'id = {string.Join(" + ", placeholders)}', map: {{ {map} }} }}\n"
                : $"  _load: {{ client: HTTP, url: 'https://{record.Table}.example/{string.Join('/', placeholders)}?{string.Join('&', loaded.Select(field => field.Name))}' }}\n";
        }
        return text
            + string.Concat(
                fields.Select(field =>
                    $"  # Field {field.Id}.\n  {field.Name}: {{ _state: {{ type: {field.Type} }}{(field.Column is null && !record.HasMap ? ", _load: null" : "")} }}\n"
                )
            );
    }

    private string[] SomeVariables() => [.. Variables.OrderBy(_ => _random.Next()).Take(_random.Next(1, 3))];

    private string NewName(string start) => $"{start}{++_names}";

    private T Pick<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];

    internal sealed class Entry
    {
        public string Name { get; init; }

        public bool HasMap { get; init; }

        public string StoreKey { get; set; }

        public string[] Variables { get; set; }

        public string Table { get; set; } = "t";
    }

    internal sealed class Field
    {
        public int Id { get; init; }

        public string Name { get; set; }

        public Entry Record { get; set; }

        /// <summary>Null if the field is only ever set.</summary>
        public string Column { get; set; }

        public string Type { get; set; } = "string";

        public string Path => $"app.{Record.Name}.{Name}";
    }
}
