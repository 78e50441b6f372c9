using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Evaluation;

/// <summary>Runs operations one at a time on one set of clients. They belong to one request until <see cref="Reset"/>.</summary>
internal sealed class EvaluationSession(
    ManifestCatalog catalog,
    StateClients clients,
    StateOptions options,
    string? profile,
    List<IDisposable> leases
) : IDisposable
{
    private State _state = new(catalog, clients, options);

    public StateClients Clients => clients;

    /// <summary>The name of the profile in use.</summary>
    public string? Profile => profile;

    /// <summary>The File client's folder.</summary>
    public required string FileRoot { get; init; }

    public bool IsDryRun => options.DryRun;

    /// <summary>Starts a new request. The clients keep their data, including InMemory and the dry-run overlay.</summary>
    public void Reset() => _state = new(catalog, clients, options);

    public async Task<EvaluationResult> RunAsync(EvaluationRequest request, CancellationToken cancellationToken = default)
    {
        if (request is { Operation: Operation.Set, Value: null })
            return EvaluationResult.Rejected(request.Key, EvaluationError.BadRequest, "There is no value to set.");
        if (request.Ttl?.TotalSeconds is <= 0 or > EvaluationRequest.MaxTtlSeconds)
            return EvaluationResult.Rejected(request.Key, EvaluationError.BadRequest, "The TTL must be a number of seconds above 0.");

        (Value? Value, EvaluationError? Error) outcome;
        try
        {
            outcome = (await PerformAsync(_state, request, cancellationToken) is { } value ? Mask(value) : null, null);
        }
        catch (StateException exception)
        {
            outcome = (null, EvaluationError.Of(exception));
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            outcome = (null, new(EvaluationError.Cancelled, "The evaluation was cancelled."));
        }
        return new(request.Key, outcome.Value, outcome.Error, _state.TakeTrace()) { Profile = profile };
    }

    public void Dispose()
    {
        foreach (var lease in leases)
            lease.Dispose();
        leases.Clear();
    }

    public Value Mask(Value value) => _state.Mask(value);

    /// <summary>Runs an operation, and returns its value unmasked.</summary>
    public static async Task<Value?> PerformAsync(State state, EvaluationRequest request, CancellationToken cancellationToken) =>
        request.Operation switch
        {
            Operation.Get => await state.GetAsync(request.Key, cancellationToken),
            Operation.Set => await state.SetAsync(request.Key, request.Value!, request.Ttl, cancellationToken),
            Operation.Delete => await state.DeleteAsync(request.Key, cancellationToken),
            _ => await state.ExistsAsync(request.Key, cancellationToken),
        };
}
