using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Contracts;

/// <summary>A store key with its constants inlined: literal text with a variable between each two pieces.</summary>
internal sealed class NormalizedStoreKey : IEquatable<NormalizedStoreKey>
{
    private readonly string _identity;
    private readonly string _clientName;
    private readonly Setting _storeKey;

    /// <param name="client">The kind of store.</param>
    /// <param name="clientName">The client's canonical name.</param>
    /// <param name="storeKey">The normalized store key, in which each variable is a key path between two NUL characters.</param>
    public NormalizedStoreKey(ClientKind client, string clientName, Setting storeKey)
    {
        var text = client == ClientKind.File ? WithoutDotSegments(storeKey.Compared) : storeKey.Compared;
        var pieces = text.Split('\0');
        (Client, _clientName, _storeKey) = (client, clientName, storeKey);
        Literals = [.. pieces.Where((_, index) => index % 2 == 0)];
        Variables = [.. pieces.Where((_, index) => index % 2 == 1).Take(Literals.Length - 1)];
        Shape = $"{clientName}\n{string.Join('\0', Literals)}";
        _identity = $"{clientName}\n{text}";
        Setting = storeKey with { Compared = _identity, Shown = $"{clientName} {storeKey.Shown}" };
    }

    public ClientKind Client { get; }

    /// <summary>The text before, between and after the variables. It may contain secrets.</summary>
    public string[] Literals { get; }

    /// <summary>The path in the new set of each key that the store key contains.</summary>
    public string[] Variables { get; }

    /// <summary>The client and the literal text. Patterns with the same shape match the same records.</summary>
    public string Shape { get; }

    public Setting Setting { get; }

    /// <summary>The client and the store key as written, without secrets.</summary>
    public string Shown => Setting.Shown!;

    public static bool operator ==(NormalizedStoreKey? left, NormalizedStoreKey? right) => Equals(left, right);

    public static bool operator !=(NormalizedStoreKey? left, NormalizedStoreKey? right) => !Equals(left, right);

    /// <summary>The store key with values in place of some variables. It is still shown as written.</summary>
    /// <param name="valueOf">Returns a variable's value, or null to keep the variable.</param>
    public NormalizedStoreKey With(Func<string, Setting?> valueOf)
    {
        var values = Array.ConvertAll(Variables, name => valueOf(name));
        if (Array.TrueForAll(values, value => value is null))
            return this;
        var text = Literals[0] + string.Concat(Variables.Select((name, at) => (values[at]?.Compared ?? $"\0{name}\0") + Literals[at + 1]));
        var storeKey = _storeKey with
        {
            Compared = text,
            Keys = [.. _storeKey.Keys.Where((_, at) => values.ElementAtOrDefault(at) is null)],
            HasSecret = _storeKey.HasSecret || Array.Exists(values, value => value is { HasSecret: true }),
        };
        return new(Client, _clientName, storeKey);
    }

    public bool Equals(NormalizedStoreKey? other) => _identity == other?._identity;

    public override bool Equals(object? obj) => Equals(obj as NormalizedStoreKey);

    public override int GetHashCode() => _identity.GetHashCode();

    private static string WithoutDotSegments(string path) =>
        string.Join('/', path.Split('/').Where((segment, index) => segment != "." && (segment.Length > 0 || index == 0)));
}
