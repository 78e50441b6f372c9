using ContextEngine.Manifests.Language;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>The database table or view to generate keys from.</summary>
internal sealed record SourceTable(DbDriver Driver, string? Comment, SourceColumn[] Columns);

/// <summary>A column of a <see cref="SourceTable"/>.</summary>
/// <param name="Name">The unquoted column name.</param>
/// <param name="Type">A value for <c>_state.type</c>, or null for any type.</param>
/// <param name="Comment">The column's comment in the database.</param>
/// <param name="IsKey">Whether the column is part of the primary key.</param>
internal sealed record SourceColumn(string Name, string? Type, string? Comment, bool IsKey);
