using ContextEngine.Manifests.Language;
using static ContextEngine.Clients.ClientErrors;

namespace ContextEngine.Clients;

/// <summary>How a database connection is secured. Of all the options that ask for TLS, the strictest counts.</summary>
internal sealed record DbTlsSettings(DbTls Mode, string? RootCertificate, string? Certificate, string? CertificateKey)
{
    private static readonly string[] ModeKeys =
    [
        "sslmode",
        "ssl",
        "tls",
        "sslaccept",
        "sslfactory",
        "usessl",
        "requiressl",
        "sslrequire",
        "sslenabled",
        "ssldisabled",
        "encrypt",
        "trustservercertificate",
        "verifyservercertificate",
        "sslverifycert",
        "sslverifyidentity",
        "sslverifyservercert",
        "sslverify",
        "sslrejectunauthorized",
        "rejectunauthorized",
    ];

    public static DbTlsSettings Of(DbOptions options, string baseFolder)
    {
        var root = options.Take("sslrootcert", "sslca", "rootcertificate", "cacertificatefile", "serversslcert");
        var certificate = options.Take("sslcert", "sslcertificate");
        var key = options.Take("sslkey");
        // Prisma, which `sslaccept` comes from, calls the server's authority `sslcert`.
        if (root is null && key is null && options.Take("sslaccept") is not null)
            (root, certificate) = (certificate, null);

        var constraints = options.TakeAll(ModeKeys).ConvertAll(option => (Option: option, AllowedModes: AllowedBy(option)));
        if (root?.Text.Equals("system", StringComparison.OrdinalIgnoreCase) == true)
        {
            constraints.Add((root, new(DbTls.VerifyFull)));
            root = null;
        }

        var strictest = constraints.OrderBy(item => item.AllowedModes.AtLeast).LastOrDefault();
        var limit = constraints
            .Where(item => item.AllowedModes.AtMost is not null)
            .OrderBy(item => item.AllowedModes.AtMost)
            .FirstOrDefault();
        if (strictest.AllowedModes.AtLeast > DbTls.Prefer && strictest.AllowedModes.AtLeast > limit.AllowedModes.AtMost)
            throw DbOptions.Conflict(strictest.Option, limit.Option);

        var mode = (strictest.AllowedModes.AtLeast, limit.AllowedModes.AtMost) switch
        {
            (_, DbTls.Disable) => DbTls.Disable,
            (null, null) when root is not null => DbTls.VerifyFull,
            (null, { } most) when root is not null => most,
            (DbTls.Require, not DbTls.Require) when root is not null => DbTls.VerifyCa, // As in libpq.
            (var asked, _) => asked ?? DbTls.Prefer,
        };
        var rootFile = PathOf(root, baseFolder);
        return new(mode, mode >= DbTls.VerifyCa ? rootFile : null, PathOf(certificate, baseFolder), PathOf(key, baseFolder));
    }

    private static AllowedModes AllowedBy(ConnectionOption option)
    {
        AllowedModes unverified = new(DbTls.Require, DbTls.Require);
        AllowedModes off = new(AtMost: DbTls.Disable);
        return option.Key switch
        {
            "tls" when option.Word is "true" or "1" => new(DbTls.VerifyFull), // As in Go's driver.
            "sslmode" or "ssl" or "tls" => DbSettings.Tls(option.Text) switch
            {
                null => throw option.Invalid(DbSettings.TlsHelp),
                DbTls.Disable => off,
                _ when DbSettings.SkipsCertificateCheck(option.Text) => unverified,
                var mode => new(mode),
            },
            "sslaccept" => option.Word switch
            {
                "strict" => new(DbTls.VerifyFull),
                "acceptinvalidcerts" => unverified,
                _ => throw option.Invalid("Use strict or accept_invalid_certs."),
            },
            "sslfactory" => option.Word switch
            {
                "org.postgresql.ssl.nonvalidatingfactory" => unverified,
                "org.postgresql.ssl.defaultjavasslfactory" => new(DbTls.VerifyFull),
                _ => throw option.Invalid("Remove it, and use `sslmode` and `sslrootcert`."),
            },
            "usessl" or "sslenabled" => option.IsOn ? new(DbTls.Require) : off,
            "ssldisabled" => option.IsOn ? off : default,
            "requiressl" or "sslrequire" or "encrypt" => option.IsOn ? new(DbTls.Require) : default,
            "trustservercertificate" => option.IsOn ? new(AtMost: DbTls.Require) : default,
            "verifyservercertificate" or "sslverifycert" => option.IsOn ? new(DbTls.VerifyCa) : new(AtMost: DbTls.Require),
            "sslverifyidentity" => option.IsOn ? new(DbTls.VerifyFull) : new(AtMost: DbTls.VerifyCa),
            "sslverifyservercert" or "sslverify" => option.IsOn ? new(DbTls.VerifyFull) : new(AtMost: DbTls.Require),
            _ => option.IsOn ? new(DbTls.VerifyFull) : unverified,
        };
    }

    private static string? PathOf(ConnectionOption? option, string baseFolder)
    {
        if (option is null)
            return null;
        if (option.Text.Contains("-----BEGIN", StringComparison.Ordinal))
            throw Failed($"The connection's `{option.Name}` contains PEM text, not a path.", "Save the text in a file, and give its path.");
        var full = Path.GetFullPath(option.Text, baseFolder);
        return File.Exists(full)
            ? full
            : throw Failed($"The certificate or key {full} does not exist.", "Correct its path in the connection.");
    }

    /// <summary>The weakest and the strictest mode that one option allows.</summary>
    private readonly record struct AllowedModes(DbTls? AtLeast = null, DbTls? AtMost = null);
}
