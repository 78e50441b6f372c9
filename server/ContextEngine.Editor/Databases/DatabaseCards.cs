using ContextEngine.Analysis.Databases;
using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Cards;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Databases;

/// <summary>Builds the cards for tables and columns.</summary>
internal static class DatabaseCards
{
    private const int MaxColumns = 30;
    private const int MaxCommentLength = 1500;
    private const int MaxLineLength = 200;

    public static Card Of(TableSchema table, KnownDatabase database)
    {
        var card = new Card().AddParagraph(table.IsView ? "View " : "Table ", TextRun.Code(table.Name), $", from {database.FileName}.");
        AddComment(card, table.Comment);
        card.AddListing([.. table.Columns.Take(MaxColumns).Select(column => Line(column.Name, column))]);
        if (table.Columns.Length > MaxColumns)
            card.AddParagraph($"And {Phrases.Count(table.Columns.Length - MaxColumns, "more column")}.");
        return AddIndexes(card, "Has ", table.Indexes);
    }

    public static Card Of(TableSchema table, ColumnSchema column)
    {
        var card = AddComment(new Card().AddListing(Line($"{table.Name}.{column.Name}", column)), column.Comment);
        return AddIndexes(card, "Part of ", table.Indexes.Where(index => index.Columns.Contains(column.Name)));
    }

    /// <summary>Adds the type of its column to the card of a key that declares none, right below the title.</summary>
    public static Card WithColumnType(Card card, SetSources sources, Key key)
    {
        if (key.DeclaredType is null && ColumnTypes.ColumnOf(sources, key) is var (table, column))
        {
            TextRun[] origin = [TextRun.Code($"{table.Name}.{column.Name}"), $" ({TypeOf(column)})."];
            card.Parts.Insert(
                1,
                new Paragraph(
                    column.Type is { } type
                        ? ["Type ", TextRun.Code(type), ", from the column ", .. origin]
                        : ["From the column ", .. origin]
                )
            );
        }
        return card;
    }

    /// <summary>The column's type as SQL declares it, such as <c>text NOT NULL</c>.</summary>
    public static string TypeOf(ColumnSchema column) =>
        $"{Phrases.Shorten(column.SqlType, 80)} {(column.IsNullable ? "NULL" : "NOT NULL")}".TrimStart().ReplaceLineEndings(" ");

    private static string Line(string name, ColumnSchema column) =>
        Phrases.Shorten($"{name}: {TypeOf(column)}", MaxLineLength).ReplaceLineEndings(" ");

    private static Card AddComment(Card card, string? comment) =>
        string.IsNullOrWhiteSpace(comment) ? card : card.AddParagraph(Phrases.Shorten(Secrets.MaskUrls(comment.Trim()), MaxCommentLength));

    private static Card AddIndexes(Card card, string start, IEnumerable<IndexSchema> indexes) =>
        indexes.Select(index => $"the {index}").Distinct().Take(MaxColumns).ToList() is { Count: > 0 } names
            ? card.AddParagraph($"{start}{Phrases.List(names)}.")
            : card;
}
