using ContextEngine.Manifests.Language;
using MySqlConnector;

namespace ContextEngine.Clients;

/// <summary>Opens connections to the first MySQL host that answers. The driver's own list of hosts cannot give each its own port.</summary>
internal sealed class MySqlHosts : IDisposable
{
    private readonly DbTarget _target;
    private readonly MySqlDataSource[] _sources;
    private volatile int _current;

    public MySqlHosts(DbTarget target, int size)
    {
        _target = target;
        _sources = [.. target.Addresses.Select(address => CreateSource(address.Host, address.Port, size))];
    }

    /// <summary>Opens a connection, starting with the host that answered last.</summary>
    public async ValueTask<MySqlConnection> OpenAsync(CancellationToken cancellationToken)
    {
        for (int first = _current, tried = 0; ; tried++)
        {
            var index = (first + tried) % _sources.Length;
            try
            {
                var connection = await _sources[index].OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
                _current = index;
                return connection;
            }
            catch (MySqlException error) when (error.ErrorCode == MySqlErrorCode.UnableToConnectToHost && tried < _sources.Length - 1)
            {
                // Try the next host.
            }
        }
    }

    public async Task CloseIdleAsync()
    {
        foreach (var source in _sources)
        {
            using var connection = source.CreateConnection();
            await MySqlConnection.ClearPoolAsync(connection).ConfigureAwait(false);
        }
    }

    public void Dispose()
    {
        foreach (var source in _sources)
            source.Dispose();
    }

    private MySqlDataSource CreateSource(string host, int port, int size)
    {
        var tls = _target.Tls;
        var builder = new MySqlDataSourceBuilder(
            new MySqlConnectionStringBuilder
            {
                Server = host,
                Port = (uint)port,
                ConnectionProtocol = host.StartsWith('/') ? MySqlConnectionProtocol.UnixSocket : MySqlConnectionProtocol.Sockets,
                Database = _target.Database,
                UserID = _target.Username,
                Password = _target.Password,
                SslMode = tls.Mode switch
                {
                    DbTls.Disable => MySqlSslMode.Disabled,
                    DbTls.Prefer => MySqlSslMode.Preferred,
                    // The driver uses the certificate check that is set below only in this mode.
                    _ when tls.Mode == DbTls.Require || tls.RootCertificate is not null => MySqlSslMode.Required,
                    DbTls.VerifyCa => MySqlSslMode.VerifyCA,
                    _ => MySqlSslMode.VerifyFull,
                },
                SslCert = tls.Certificate,
                SslKey = tls.CertificateKey,
                AllowPublicKeyRetrieval = _target.AllowsPublicKeyRetrieval,
                ApplicationName = "context-engine",
                MaximumPoolSize = (uint)size,
                ConnectionTimeout = _target.Servers.Contains(',') ? 4u : 15u, // A host that does not answer must leave time for the next.
                ConnectionIdleTimeout = 60,
                ConnectionLifeTime = 600, // Frees the statements that a connection has prepared.
                ConnectionReset = false, // Keeps prepared statements and session settings.
                DefaultCommandTimeout = 0, // The caller's cancellation token enforces the timeout.
                AutoEnlist = false,
                IgnoreCommandTransaction = true,
                TreatTinyAsBoolean = false, // Otherwise 5 would be read as true.
                AllowZeroDateTime = true,
                GuidFormat = MySqlGuidFormat.None, // Otherwise every CHAR(36) would have to be a UUID.
            }.ToString()
        );
        if (tls.RootCertificate is not null)
            builder.UseRemoteCertificateValidationCallback(ServerCertificates.Check(tls.RootCertificate, tls.Mode == DbTls.VerifyFull));
        return builder.UseConnectionOpenedCallback(SetUpSessionAsync).Build();
    }

    private async ValueTask SetUpSessionAsync(MySqlConnectionOpenedContext context, CancellationToken cancellationToken)
    {
        if (context.Conditions == MySqlConnectionOpenedConditions.None)
            return;
        var settings = "SET time_zone = '+00:00'; " + (_target.Writable ? "" : "SET SESSION TRANSACTION READ ONLY");
        using var command = new MySqlCommand(settings, context.Connection);
        await command.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
    }
}
