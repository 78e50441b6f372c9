namespace ContextEngine.Clients.Schemas;

/// <summary>Runs a read-only query on a server's system catalog, and returns all rows with these names for the columns.</summary>
internal delegate Task<IReadOnlyList<Value>> CatalogQuery(string sql, string[] columns, params Value[] parameters);
