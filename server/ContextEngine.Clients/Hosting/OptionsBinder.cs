using System.Globalization;
using Microsoft.Extensions.Configuration;

namespace ContextEngine.Clients;

/// <summary>
/// Reads <see cref="ContextEngineOptions"/> from a configuration section. The framework's binder cannot fill a <see cref="Value"/>,
/// needs reflection, ignores a misspelt name, and reads the timeout <c>5</c> as five days.
/// </summary>
internal static class OptionsBinder
{
    public const string ManifestsKey = "Manifests";

    public static void Bind(IConfiguration configuration, ContextEngineOptions options) =>
        BindEach(
            configuration,
            new()
            {
                [ManifestsKey] = _ => { },
                [nameof(options.KvsUrl)] = setting => options.KvsUrl = Text(setting),
                [nameof(options.KvsEncoding)] = setting => options.KvsEncoding = Encoding(setting),
                [nameof(options.FileRoot)] = setting => options.FileRoot = Text(setting),
                [nameof(options.EnvFile)] = setting => options.EnvFile = Text(setting),
                [nameof(options.ReloadManifests)] = setting => options.ReloadManifests = Flag(setting),
                [nameof(options.FailOnManifestErrors)] = setting => options.FailOnManifestErrors = Flag(setting),
                [nameof(options.Stores)] = setting => ForEachChild(setting, store => options.Stores[store.Key] = Text(store)),
                [nameof(options.Db)] = setting => BindDb(setting, options.Db),
                [nameof(options.State)] = setting => options.State = BindState(setting, options.State),
            }
        );

    private static void BindDb(IConfigurationSection section, DbClientOptions db) =>
        BindEach(
            section,
            new()
            {
                [nameof(db.BaseFolder)] = setting => db.BaseFolder = Text(setting),
                [nameof(db.Connections)] = setting =>
                    ForEachChild(setting, connection => db.Connections[connection.Key] = ValueOf(connection)),
                [nameof(db.MaxPools)] = setting => db.MaxPools = Count(setting),
                [nameof(db.MaxConnectionsPerPool)] = setting => db.MaxConnectionsPerPool = Count(setting),
                [nameof(db.MaxConnectionsPerServer)] = setting => db.MaxConnectionsPerServer = Count(setting),
            }
        );

    private static StateOptions BindState(IConfigurationSection section, StateOptions state)
    {
        BindEach(
            section,
            new()
            {
                [nameof(state.Timeout)] = setting => state = state with { Timeout = Duration(setting) },
                [nameof(state.StoreTimeout)] = setting => state = state with { StoreTimeout = Duration(setting) },
                [nameof(state.MaxConcurrency)] = setting => state = state with { MaxConcurrency = Count(setting) },
                [nameof(state.Trace)] = setting => state = state with { Trace = Flag(setting) },
                [nameof(state.RevealSecrets)] = setting => state = state with { RevealSecrets = Flag(setting) },
            }
        );
        return state;
    }

    private static void BindEach(IConfiguration section, Dictionary<string, Action<IConfigurationSection>> setters) =>
        ForEachChild(section, setting =>
        {
            var name = setters.Keys.FirstOrDefault(known => known.Equals(setting.Key, StringComparison.OrdinalIgnoreCase))
                ?? throw new InvalidOperationException($"Unknown setting `{setting.Path}`. Use one of {string.Join(", ", setters.Keys)}.");
            setters[name](setting);
        });

    /// <summary>Skips empty settings, which is how an environment variable unsets one.</summary>
    private static void ForEachChild(IConfiguration section, Action<IConfigurationSection> bind)
    {
        if (section is IConfigurationSection { Value.Length: > 0 } scalar)
            throw Invalid(scalar, "a section with settings under it");
        foreach (var setting in section.GetChildren().Where(setting => setting.Value is { Length: > 0 } || setting.GetChildren().Any()))
            bind(setting);
    }

    private static Value ValueOf(IConfigurationSection setting) =>
        setting.Value is { Length: > 0 } text
            ? text
            : Value.Map(setting.GetChildren().Select(field => KeyValuePair.Create(field.Key, ValueOf(field))));

    private static string Text(IConfigurationSection setting) => setting.Value ?? throw Invalid(setting, "a text");

    private static bool Flag(IConfigurationSection setting) =>
        bool.TryParse(setting.Value, out var flag) ? flag : throw Invalid(setting, "true or false");

    private static int Count(IConfigurationSection setting) =>
        int.TryParse(setting.Value, CultureInfo.InvariantCulture, out var count) && count > 0
            ? count
            : throw Invalid(setting, "a whole number above 0");

    private static KvsEncoding Encoding(IConfigurationSection setting) =>
        Enum.TryParse<KvsEncoding>(setting.Value, ignoreCase: true, out var encoding) && Enum.IsDefined(encoding)
            ? encoding
            : throw Invalid(setting, "Json or Binary");

    private static TimeSpan Duration(IConfigurationSection setting) =>
        setting.Value?.Count(letter => letter == ':') == 2
        && TimeSpan.TryParse(setting.Value, CultureInfo.InvariantCulture, out var duration)
        && duration > TimeSpan.Zero
            ? duration
            : throw Invalid(setting, "a duration such as 00:00:05");

    // The value is left out, because it may be a connection string.
    private static InvalidOperationException Invalid(IConfigurationSection setting, string expected) =>
        new($"The setting `{setting.Path}` must be {expected}.");
}
