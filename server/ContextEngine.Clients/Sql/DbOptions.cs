using System.Text.Json;
using System.Text.RegularExpressions;
using static ContextEngine.Clients.ClientErrors;

namespace ContextEngine.Clients;

/// <summary>
/// The options of a database connection, under the names that the common drivers and frameworks use. An option that chooses the data
/// or the security is either taken from here or refused, never ignored.
/// </summary>
internal sealed partial class DbOptions
{
    private readonly List<ConnectionOption> _options = [];
    private readonly HashSet<ConnectionOption> _taken = [];

    public DbOptions(Value connection)
    {
        IsObject = connection.Kind == ValueKind.Map;
        foreach (var option in IsObject ? FieldsOf(connection) : ConnectionStrings.Parse(connection.Text!))
            Add(option);
    }

    /// <summary>Whether the connection is an object. It may be a whole record of the application, with fields of any name.</summary>
    public bool IsObject { get; }

    /// <summary>Takes every option that has one of the normalized names.</summary>
    public List<ConnectionOption> TakeAll(params string[] keys)
    {
        var found = _options.FindAll(option => keys.Contains(option.Key));
        _taken.UnionWith(found);
        return found;
    }

    /// <summary>Takes a setting that has several names. In a string the last one counts, as in libpq. In an object they must agree.</summary>
    public ConnectionOption? Take(params string[] keys)
    {
        var found = TakeAll(keys);
        // A `user` that is an object belongs to the application, unless nothing else gives the setting.
        if (found.Exists(option => option.Value.Text is not null))
            found.RemoveAll(option => option.Value.Text is null);
        return IsObject && found.Find(option => option.Text != found[0].Text) is { } other
            ? throw Conflict(found[0], other)
            : found.LastOrDefault();
    }

    /// <summary>Takes a setting by names that are common words. In an object, such a field counts only if the setting is missing.</summary>
    public ConnectionOption? Take(string[] keys, string[] commonWords) =>
        IsObject ? Take(keys) ?? TakeAll(commonWords).Find(option => option.Value.Text is not null) : Take([.. keys, .. commonWords]);

    /// <summary>Throws for an option that was not taken, and that would change which data is read or how securely.</summary>
    public void RejectUnsupported(string server)
    {
        foreach (var option in _options.Except(_taken))
        {
            if (Unsupported().IsMatch(option.Key) || (!IsObject && UnsupportedInStrings().IsMatch(option.Key)))
            {
                if (option.Value.Text is not { } text || !IsOff().IsMatch(text))
                    throw Failed(
                        $"The connection's `{option.Name}` is not supported for {server}.",
                        "It affects the security or which data is read, so it is not ignored. Remove it, or use `sslmode`, `sslrootcert`, `sslcert`, `sslkey` or `schema` instead."
                    );
            }
        }
    }

    public static ClientException Conflict(ConnectionOption first, ConnectionOption second) =>
        Failed($"The connection's `{first.Name}` and `{second.Name}` contradict each other.", "Remove one of them.");

    private static IEnumerable<ConnectionOption> FieldsOf(Value map) =>
        map.Fields.Select(field => new ConnectionOption(field.Key, field.Value));

    private void Add(ConnectionOption option)
    {
        if (option is { Key: "ssl" or "tls", Value.Text: ['{', ..] json })
            option = option with { Value = ParseJson(option, json) };

        if (option is { Key: "ssl" or "tls", Value.Kind: ValueKind.Map })
        {
            // Node's TLS options, which check the certificate unless they say otherwise.
            List<ConnectionOption> fields = [.. FieldsOf(option.Value)];
            if (!fields.Exists(field => field.Key is "rejectunauthorized" or "mode" or "enabled" && !field.IsEmpty))
                Add(new(option.Name, true) { Key = "sslrejectunauthorized" });
            foreach (var field in fields)
                Add(new($"{option.Name}.{field.Name}", field.Value) { Key = "ssl" + field.Key });
        }
        else if (option is { Key: "options" or "dialectoptions", Value.Kind: ValueKind.Map })
        {
            // Django and Sequelize nest the driver's options.
            foreach (var field in FieldsOf(option.Value))
                Add(field);
        }
        else if (!option.IsEmpty && option is not { Key: "options", Value.Kind: ValueKind.List })
        {
            _options.Add(option);
        }
    }

    private static Value ParseJson(ConnectionOption option, string json)
    {
        try
        {
            return Value.Parse(json);
        }
        catch (JsonException)
        {
            throw Failed($"The connection's `{option.Name}` is not valid JSON.", """Write it as {"rejectUnauthorized":true}.""");
        }
    }

    [GeneratedRegex(
        "^(hostaddr|requirepeer|requireauth|channelbinding|gssencmode|passfile|targetsessionattrs|searchpath|currentschema|sessionvariables"
            + "|initcommand|initsql|ssl(crl(dir)?|capath|identity|password|passphrase|pfx|servername|ciphers?|m(in|ax)(protocol)?version)|tlsversions?)$"
    )]
    private static partial Regex Unsupported();

    [GeneratedRegex(
        "^(?!sslsni$|sslcompression$|.*timeout)(?=[a-z0-9.]{1,40}$)(.*(ssl|tls|certificate|keystore|truststore|encrypt|publickey|authenticat).*"
            + "|service|role|options|sqlmode|integratedsecurity|trustedconnection|socketfactory|cloudsqlinstance|targetservertype)$"
    )]
    private static partial Regex UnsupportedInStrings();

    [GeneratedRegex("^(false|0|no|off|disabled?|prefer(red)?|allow|any)$", RegexOptions.IgnoreCase)]
    private static partial Regex IsOff();
}
