using ContextEngine.Manifests.Language;

namespace ContextEngine.Manifests.Sql;

/// <summary>The words of PostgreSQL, MySQL, MariaDB and SQLite that are not taken for column names.</summary>
internal static class SqlKeywords
{
    private const string RejectedByServers =
        "CHECK COLUMN DEFAULT DESC FROM GRANT GROUP LEFT ORDER PRIMARY REFERENCES RIGHT TABLE TO UNIQUE";

    // Words that can stand where a column can: constants, functions without brackets, and the starts of other expressions.
    private static readonly HashSet<string> InExpressions = Set(
        "ALL AND ANY ARRAY AS ASC BETWEEN BINARY BY CASE CAST COLLATE CURRENT_CATALOG CURRENT_DATE CURRENT_PATH CURRENT_ROLE CURRENT_SCHEMA "
            + "CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER DEFAULT DESC DISTINCT ELSE END EXISTS FALSE FROM IN INTERVAL IS LIKE LIMIT LOCALTIME "
            + "LOCALTIMESTAMP NOT NULL OR ORDER ROW ROWNUM SELECT SESSION_USER SOME SYMMETRIC ASYMMETRIC SYSDATE SYSTEM_USER THEN TRUE UNKNOWN USER UTC_DATE "
            + "UTC_TIME UTC_TIMESTAMP WHEN WHERE"
    );

    // Other reserved words that are likely names of columns.
    private static readonly HashSet<string> OtherReserved = Set(
        "ADD CHANGE CHECK COLUMN CONDITION CONSTRAINT CREATE CROSS DATABASE DELETE DO DROP FOR FOREIGN FULL FUNCTION GRANT GROUP GROUPS HAVING INDEX "
            + "INSERT INTO JOIN KEY KEYS LEFT LINES LOAD LOCK LONG MATCH OFFSET ON ONLY OPTION OUT PARTITION PRIMARY RANGE RANK READ REFERENCES "
            + "RELEASE REPEAT RETURN RIGHT ROWS SCHEMA SET SHOW SIGNAL SYSTEM TABLE TO TRANSACTION TRIGGER UNION UNIQUE UPDATE USAGE USE USING VALUES WINDOW "
            + "WITH WRITE"
    );

    // Likely names of columns that the server rejects without quotes. MySQL's are only those that MariaDB rejects too.
    private static readonly HashSet<string> RejectedByPostgres = Set($"{RejectedByServers} END FULL OFFSET WINDOW");
    private static readonly HashSet<string> RejectedByMySql = Set(
        $"{RejectedByServers} CHANGE CONDITION INDEX INTERVAL KEY KEYS LINES LOAD LOCK LONG MATCH RANGE READ RELEASE ROWS SIGNAL TRIGGER USAGE WRITE"
    );

    /// <summary>Whether PostgreSQL or MySQL is certain to reject a column of this name that has no quotes.</summary>
    public static bool NeedsQuotes(string word, DbDriver driver) =>
        (driver == DbDriver.Postgres && RejectedByPostgres.Contains(word)) || (driver == DbDriver.MySql && RejectedByMySql.Contains(word));

    public static bool IsExpressionKeyword(string word) => InExpressions.Contains(word);

    /// <summary>Whether a column of this name needs quotes in at least one of the databases.</summary>
    public static bool IsReserved(string word) => InExpressions.Contains(word) || OtherReserved.Contains(word);

    private static HashSet<string> Set(string words) => new(words.Split(' '), StringComparer.OrdinalIgnoreCase);
}
