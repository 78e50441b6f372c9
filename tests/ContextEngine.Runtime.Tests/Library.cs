namespace ContextEngine.Runtime.Tests;

/// <summary>A lending library: a reader's row is loaded from SQL and kept in the KVS.</summary>
internal static class Library
{
    private const string Manifest = """
        card:
          _store: {client: InMemory, key: card}
        reader:
          _store: {client: KVS, key: "reader:${card}", ttl: 60}
          _load:
            client: Db
            connection: main
            table: readers
            where: card = ${card}
            map: {name: name, home.town: town, pin: pin}
          name:
          home:
            town:
            country: NO
          pin:
            _store: null
          shelf:
            _store: {key: "shelf:${app.card}"}
          language: nb
        label: Hello ${app.reader.name}
        """;

    private const string Sql = """
        create table readers (card integer, name text, town text, pin text);
        insert into readers values (1, 'Ingrid', 'Bergen', '1111'), (2, 'Olav', null, '2222');
        """;

    public static Service Open(long card = 1) => new(Manifest, ("main.sql", Sql)) { Inputs = { ["app.card"] = card } };
}
