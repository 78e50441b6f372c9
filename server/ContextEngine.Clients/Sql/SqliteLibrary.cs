using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace ContextEngine.Clients;

/// <summary>Loads SQLite's native library. The bundled one needs glibc 2.34, so an older Linux uses the system's instead.</summary>
internal static class SqliteLibrary
{
    private const string SystemLibrary = "libsqlite3.so.0";

    private static readonly Lazy<bool> IsLoaded = new(TryLoad);

    /// <summary>Why neither library can be loaded, or null if one has been.</summary>
    public static ClientException? Error =>
        IsLoaded.Value
            ? null
            : ClientErrors.Failed(
                "The bundled SQLite library cannot be loaded on this system, and the system has none of its own. On Linux it needs glibc 2.34.",
                $"Install {SystemLibrary}, which is in the package libsqlite3-0 or sqlite-libs."
            );

    /// <summary>Must be called before the driver is first used, because the driver never tries again after a failure.</summary>
    /// <exception cref="ClientException">Neither library can be loaded.</exception>
    public static void Load()
    {
        if (Error is { } error)
            throw error;
    }

    private static bool TryLoad()
    {
        // This event is raised only after the usual search has failed.
        AssemblyLoadContext.GetLoadContext(typeof(SqliteLibrary).Assembly)!.ResolvingUnmanagedDll += (_, name) =>
            name == "e_sqlite3" && NativeLibrary.TryLoad(SystemLibrary, out var handle) ? handle : 0;
        try
        {
            InitializeDriver();
            return true;
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException or BadImageFormatException)
        {
            return false;
        }
    }

    // The driver's type initializer loads the library, unless the application has chosen another.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void InitializeDriver() => new Microsoft.Data.Sqlite.SqliteConnection().Dispose();
}
