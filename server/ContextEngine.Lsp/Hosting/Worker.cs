using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Logging;

namespace ContextEngine.Lsp.Hosting;

/// <summary>A thread that runs one job whenever it is woken. Wake-ups during a run are coalesced into one more run.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Each run's token source is disposed when that run ends.")]
internal sealed class Worker(string name, Action<CancellationToken> job, ILogger log)
{
    private readonly object _gate = new();
    private CancellationTokenSource? _round;
    private TaskCompletionSource? _caughtUp;
    private bool _isDue;

    public void Start() => new Thread(Run) { Name = name, IsBackground = true }.Start();

    /// <param name="overtakes">Whether to cancel the current run, because its result is out of date.</param>
    public void Wake(bool overtakes = false)
    {
        lock (_gate)
        {
            _isDue = true;
            if (overtakes)
                _round?.Cancel();
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>Completes when the worker is idle.</summary>
    public Task WaitAsync(CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (!_isDue && _round is null)
                return Task.CompletedTask;
            return (_caughtUp ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task.WaitAsync(cancellation);
        }
    }

    private void Run()
    {
        while (true)
        {
            var cancellation = NextRound();
            try
            {
                job(cancellation);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                // The call that cancelled this run has already requested the next one.
            }
            catch (Exception error)
            {
                log.Failed(name, error);
            }
        }
    }

    private CancellationToken NextRound()
    {
        lock (_gate)
        {
            _round?.Dispose();
            _round = null;
            while (!_isDue)
            {
                _caughtUp?.SetResult();
                _caughtUp = null;
                Monitor.Wait(_gate);
            }
            _isDue = false;
            _round = new();
            return _round.Token;
        }
    }
}
