using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Evaluation;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ContextEngine.Lsp.Evaluation;

/// <summary>Parses the evaluate command's argument. A field of the wrong type is rejected, because a guess could cause a write.</summary>
internal static class EvaluateArguments
{
    /// <exception cref="RequestFailedException">A field is missing or invalid.</exception>
    public static (EvaluationRequest Request, EvaluationOptions Options) Read(JToken arguments)
    {
        var request = new EvaluationRequest(arguments.RequiredTextAt("key"), OperationOf(arguments))
        {
            Value = arguments["value"] is { } value ? ValueOf(value) : null,
            Ttl = TtlOf(arguments.At("ttl")),
        };
        var options = new EvaluationOptions
        {
            Profile = Text(arguments, "profile")
                ?? (Environment.GetEnvironmentVariable(ProfileResolver.Variable) is { Length: > 0 } name ? name : null),
            Inputs = Values(arguments, "inputs"),
            Memory = Values(arguments, "memory"),
            Write = Flag(arguments, "write"),
            Reveal = Flag(arguments, "reveal"),
        };
        return (request, options);
    }

    private static Operation OperationOf(JToken arguments) =>
        Text(arguments, "operation") switch
        {
            null or "get" => Operation.Get,
            "set" => Operation.Set,
            "delete" => Operation.Delete,
            "exists" => Operation.Exists,
            _ => throw InvalidField("operation", "get, set, delete or exists"),
        };

    private static TimeSpan? TtlOf(JToken? ttl)
    {
        if (ttl is null)
            return null;
        if (ttl.Type is JTokenType.Integer or JTokenType.Float && (double)ttl is > 0 and <= EvaluationRequest.MaxTtlSeconds and var seconds)
            return TimeSpan.FromSeconds(seconds);
        throw InvalidField("ttl", "a number of seconds above 0");
    }

    private static string? Text(JToken arguments, string name) => arguments.At(name) is null ? null : arguments.RequiredTextAt(name);

    private static bool Flag(JToken arguments, string name) =>
        arguments.At(name) switch
        {
            null => false,
            JValue { Value: bool isOn } => isOn,
            _ => throw InvalidField(name, "true or false"),
        };

    private static Dictionary<string, Value>? Values(JToken arguments, string name) =>
        arguments.At(name) switch
        {
            null => null,
            JObject values => values.Properties().ToDictionary(property => property.Name, property => ValueOf(property.Value)),
            _ => throw InvalidField(name, "an object"),
        };

    private static Value ValueOf(JToken json) => Value.Parse(json.ToString(Formatting.None));

    private static RequestFailedException InvalidField(string name, string expected) => new($"'{name}' must be {expected}.");
}
