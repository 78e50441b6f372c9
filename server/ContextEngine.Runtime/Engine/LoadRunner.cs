using System.Diagnostics;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>Runs a request's loads and caches their results. A load runs again only if one of its placeholders was resolved again.</summary>
internal sealed class LoadRunner(ClientCallRunner calls, Tracer tracer, Masker masker)
{
    private readonly Dictionary<Block, (Bindings Bindings, ClientResult Result)> _results = [];

    /// <summary>Returns the value of the key that owns the load, or an error.</summary>
    public async ValueTask<ClientResult> RunAsync(Key key, Block load, Bindings bindings)
    {
        if (_results.TryGetValue(load, out var cached) && cached.Bindings.HasSameValues(bindings))
            return cached.Result;
        ClientResult result;
        try
        {
            result = calls.IsConfigured(load.Client)
                ? await FetchAsync(key, load, bindings).ConfigureAwait(false)
                : ClientResult.Failed(ErrorInfo.NotConfigured(load));
        }
        catch (ClientException exception)
        {
            result = ClientResult.Failed(calls.ToError(load, "The load was not run.", exception));
        }
        _results[load] = (bindings, result);
        return result;
    }

    /// <summary>Discards the cached results of the loads that cover a key or its descendants.</summary>
    public void Invalidate(Key key)
    {
        foreach (var affected in key.Descendants.Prepend(key))
        {
            if (affected.CoveringLoad is { } load)
                _results.Remove(load);
        }
    }

    private ClientResult Alias(Key key, Block load, Bindings bindings)
    {
        var target = load[PropertyKind.Key]!.Value!;
        var value = bindings.Evaluate(target);
        if (ErrorInfo.OverLimit(value, ManifestSpan.Of(load)) is { } limitError)
            return ClientResult.Failed(limitError);
        value = masker.Mark(value, load.Owner);
        if (tracer.Begin(TraceActions.Alias, key, ManifestSpan.Of(load)) is { } step)
        {
            step.Target = (target as Template)?.WholePlaceholder?.Path is { } path ? (Value)path : null;
            step.End(TraceOutcomes.Hit, value);
        }
        return new(value);
    }

    private async ValueTask<ClientResult> FetchAsync(Key key, Block load, Bindings bindings)
    {
        if (load.Client == ClientKind.State)
            return Alias(key, load, bindings);
        var (call, fetch, notFound) = load.Client switch
        {
            ClientKind.Env => FromVariables(key, load),
            ClientKind.Db => FromDatabase(key, load, bindings),
            ClientKind.InMemory or ClientKind.Kvs or ClientKind.File or ClientKind.Http => FromEndpoint(key, load, bindings),
            _ => throw new UnreachableException($"No load is implemented for {load.Client}."),
        };
        var result = await calls.RunAsync(call, fetch).ConfigureAwait(false);
        if (result.Error is not null)
            return result;
        if (result.Value is not null)
            return new(masker.Mark(result.Value, load.Owner));
        var (reason, help) = notFound(calls.Describe(call));
        return ClientResult.Failed(ErrorInfo.Of(load, StateErrorCause.NotFound, reason, help));
    }

    private PreparedLoad FromEndpoint(Key key, Block load, Bindings bindings)
    {
        var endpoint = Endpoint.Of(load, load[Vocabulary.ClientOf(load.Client)!.StoreKeyProperty], key, bindings, calls.Clients, masker);
        var isEmptyList = false;
        return new(new(TraceActions.Load, key, endpoint), ReadAsync, NotFound);

        (string, string?) NotFound(string target) =>
            isEmptyList
                ? ($"The list at {target} is empty, so `map` has no first element to read.", null)
                : endpoint.Adapter.NotFound(target);

        async ValueTask<Value?> ReadAsync(CancellationToken token)
        {
            var found = await endpoint.GetAsync(token).ConfigureAwait(false);
            // Applications pass request headers through InMemory, under names such as `header.Authorization`.
            if (
                found is not null
                && endpoint.Client == ClientKind.InMemory
                && Secrets.IsSecretHeader(endpoint.StoreKey.Text!.Split('.')[^1])
            )
                found = masker.MarkWhole(found);
            if (load.Map is not { } map)
                return found;
            if (found?.Kind != ValueKind.List)
                return found is null ? null : Mapping.Apply(map, found, masker);
            if (found.Items is [var first, ..])
                return Mapping.Apply(map, first, masker);
            isEmptyList = true;
            return null;
        }
    }

    private PreparedLoad FromVariables(Key key, Block load)
    {
        var map = load.Map!;
        return new(new(TraceActions.Load, key, load, string.Join(", ", map.Sources)), ReadAsync, NotFound);

        (string, string?) NotFound(string target) =>
            map.Sources is [_]
                ? ($"The variable {target} is not set.", "Set it in the environment, or under `env` or `envFile` in the profile.")
                : ($"None of the variables {target} is set.", "Set them in the environment, or under `env` or `envFile` in the profile.");

        async ValueTask<Value?> ReadAsync(CancellationToken token)
        {
            var variables = new OrderedDictionary<string, Value>();
            foreach (var name in map.Sources)
            {
                if (await calls.Clients.Env!.GetAsync(name, token).ConfigureAwait(false) is { } text)
                    variables[name] = text;
            }
            return variables.Count == 0 ? null : Mapping.Apply(map, Value.WrapFields(variables), masker);
        }
    }

    private PreparedLoad FromDatabase(Key key, Block load, Bindings bindings)
    {
        var query = Query.Of(load, bindings, masker);
        return new(new(TraceActions.Load, key, load, null, query), ReadAsync, target => ($"The query returned no rows: {target}.", null));

        async ValueTask<Value?> ReadAsync(CancellationToken token)
        {
            var rows = await calls.Clients.Db!.GetAsync(query.Rows, load.Map!.Sources, token).ConfigureAwait(false);
            token.ThrowIfCancellationRequested();
            if (rows.Count > 1)
                tracer.Warn(
                    key,
                    "The query matched several rows, so the first was used. Add a unique column or `ORDER BY` to `where`.",
                    ManifestSpan.Of(load)
                );
            return rows.Count == 0 ? null : Mapping.Apply(load.Map, rows[0], masker);
        }
    }

    /// <summary>A load that is ready to run. <c>NotFound</c> builds the message for an empty result from the call's masked target.</summary>
    private readonly record struct PreparedLoad(
        ClientCall Call,
        ClientOperation Fetch,
        Func<string, (string Reason, string? Help)> NotFound
    );
}
