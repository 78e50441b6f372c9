using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>A request's loads. Each runs once, and again only when one of its placeholders has been resolved anew.</summary>
internal sealed class Loads(ClientCalls calls, Tracer tracer, Masker masker)
{
    private readonly Dictionary<Block, (Bindings Bindings, Fetched Result)> _ran = [];

    /// <summary>The value of the load's owner, or why there is none.</summary>
    public async ValueTask<Fetched> RunAsync(Key key, Block load, Bindings bindings)
    {
        if (_ran.TryGetValue(load, out var ran) && ran.Bindings.AreSame(bindings))
            return ran.Result;
        Fetched result;
        try
        {
            result =
                load.Client == ClientKind.State ? Alias(key, load, bindings)
                : calls.IsConfigured(load.Client) ? await FetchAsync(key, load, bindings).ConfigureAwait(false)
                : Fetched.Failed(Failure.NotConfigured(load));
        }
        catch (ClientException refused)
        {
            result = Fetched.Failed(calls.FailureOf(load, "The load was not run.", refused));
        }
        _ran[load] = (bindings, result);
        return result;
    }

    /// <summary>Forgets the loads that fill a key, or any key under it.</summary>
    public void Forget(Key key)
    {
        foreach (var touched in key.Descendants.Prepend(key))
        {
            if (touched.CoveringLoad is { } load)
                _ran.Remove(load);
        }
    }

    private Fetched Alias(Key key, Block load, Bindings bindings)
    {
        var target = load[PropertyKind.Key]!.Value!;
        var value = bindings.ValueOf(target);
        if (Failure.OverLimit(value, Place.Of(load)) is { } over)
            return Fetched.Failed(over);
        value = masker.Mark(value, load.Owner);
        if (tracer.Begin(TraceActions.Alias, key, Place.Of(load)) is { } step)
        {
            step.Target = (target as Template)?.Whole?.Path is { } path ? (Value)path : null;
            step.End(TraceOutcomes.Hit, value);
        }
        return new(value);
    }

    private async ValueTask<Fetched> FetchAsync(Key key, Block load, Bindings bindings)
    {
        var isEmptyList = false;
        var (call, fetch) = load.Client switch
        {
            ClientKind.Env => FromVariables(key, load),
            ClientKind.Db => FromDatabase(key, load, bindings),
            _ => FromEndpoint(key, load, bindings, onEmptyList: () => isEmptyList = true),
        };
        var result = await calls.RunAsync(call, fetch).ConfigureAwait(false);
        return result is (null, null)
            ? Fetched.Failed(NotFound(call, isEmptyList))
            : result with
            {
                Value = result.Value is null ? null : masker.Mark(result.Value, load.Owner),
            };
    }

    private (Call, Fetch) FromEndpoint(Key key, Block load, Bindings bindings, Action onEmptyList)
    {
        var endpoint = Endpoint.Of(load, load[Vocabulary.ClientOf(load.Client)!.Address], key, bindings, masker);
        return (new(TraceActions.Load, key, endpoint), ReadAsync);

        async ValueTask<Value?> ReadAsync(CancellationToken token)
        {
            var found = await endpoint.GetAsync(calls.Clients, token).ConfigureAwait(false);
            if (
                found is not null
                && endpoint.Client == ClientKind.InMemory
                && Secrets.IsSecretHeader(endpoint.Address.Text!.Split('.')[^1])
            )
                found = masker.MarkWhole(found);
            if (load.Map is not { } map)
                return found;
            if (found?.Kind != ValueKind.List)
                return found is null ? null : Mapping.Apply(map, found, masker);
            if (found.Items is [var first, ..])
                return Mapping.Apply(map, first, masker);
            onEmptyList();
            return null;
        }
    }

    private (Call, Fetch) FromVariables(Key key, Block load)
    {
        var map = load.Map!;
        return (new(TraceActions.Load, key, load, string.Join(", ", map.Sources)), ReadAsync);

        async ValueTask<Value?> ReadAsync(CancellationToken token)
        {
            var variables = new OrderedDictionary<string, Value>();
            foreach (var name in map.Sources)
            {
                if (await calls.Clients.Env!.GetAsync(name, token).ConfigureAwait(false) is { } text)
                    variables[name] = text;
            }
            return variables.Count == 0 ? null : Mapping.Apply(map, Value.Own(variables), masker);
        }
    }

    private (Call, Fetch) FromDatabase(Key key, Block load, Bindings bindings)
    {
        var query = Query.Of(load, bindings, masker);
        return (new(TraceActions.Load, key, load, Address: null, query), ReadAsync);

        async ValueTask<Value?> ReadAsync(CancellationToken token)
        {
            var rows = await calls.Clients.Db!.GetAsync(query.Rows, load.Map!.Sources, token).ConfigureAwait(false);
            token.ThrowIfCancellationRequested();
            if (rows.Count > 1)
                tracer.Warn(key, "More than one row fits. The first one counts, and which that is may change.", Place.Of(load));
            return rows.Count == 0 ? null : Mapping.Apply(load.Map, rows[0], masker);
        }
    }

    private Failure NotFound(Call call, bool isEmptyList)
    {
        var target = calls.Describe(call);
        var (reason, help) = call.Block.Client switch
        {
            _ when isEmptyList => ($"The list at {target} is empty, so `map` has no first element to read.", null),
            ClientKind.InMemory => (
                $"The request has no InMemory value {target}.",
                "Provide it under `memory` in the profile, or give the key as an input."
            ),
            ClientKind.Env when call.Block.Map!.Sources is [_] => (
                $"The variable {target} is not set.",
                "Set it in the environment, or under `env` or `envFile` in the profile."
            ),
            ClientKind.Env => (
                $"None of the variables {target} is set.",
                "Set them in the environment, or under `env` or `envFile` in the profile."
            ),
            ClientKind.Db => ($"No row fits {target}.", null),
            ClientKind.File => ($"There is no file {target}.", "Its path starts at the file root."),
            ClientKind.Http => ($"GET {target} gave 404.", null),
            _ => ($"The KVS has no entry {target}.", (string?)null),
        };
        return Failure.Of(call.Block, StateErrorCause.NotFound, reason, help);
    }
}
