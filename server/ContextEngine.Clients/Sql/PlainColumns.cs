using System.Collections.Concurrent;
using Npgsql;

namespace ContextEngine.Clients;

/// <summary>
/// Caches which columns of a PostgreSQL database are plain: integers, text, booleans or UUIDs. Later queries select them
/// directly, which the server plans faster than the JSON conversion of <see cref="PostgresValues"/>.
/// </summary>
internal sealed class PlainColumns
{
    private const int MaxEntries = 10_000;

    // PostgreSQL type OIDs.
    private const uint Boolean = 16;
    private const uint BigInt = 20;
    private const uint SmallInt = 21;
    private const uint Integer = 23;
    private const uint Text = 25;
    private const uint Char = 1042;
    private const uint VarChar = 1043;
    private const uint Uuid = 2950;

    private readonly ConcurrentDictionary<(string Table, string Column), bool> _known = [];

    public static bool IsPlain(uint type) => type is Boolean or BigInt or SmallInt or Integer or Text or Char or VarChar or Uuid;

    public static Value Read(NpgsqlDataReader reader, int ordinal) =>
        reader.IsDBNull(ordinal)
            ? Value.Null
            : reader.GetDataTypeOID(ordinal) switch
            {
                Boolean => (Value)reader.GetBoolean(ordinal),
                BigInt => (Value)reader.GetInt64(ordinal),
                Integer => (Value)reader.GetInt32(ordinal),
                SmallInt => (Value)reader.GetInt16(ordinal),
                Uuid => (Value)reader.GetGuid(ordinal).ToString(),
                _ => (Value)reader.GetString(ordinal),
            };

    public bool[] ArePlain(string table, IReadOnlyList<string> columns) =>
        [.. columns.Select(column => _known.ContainsKey((table, column)))];

    public void Add(string table, string column)
    {
        if (_known.TryAdd((table, column), true) && _known.Count > MaxEntries)
            _known.Clear();
    }

    public void Remove(string table, IReadOnlyList<string> columns)
    {
        foreach (var column in columns)
            _known.TryRemove((table, column), out _);
    }
}
