using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Logging;

namespace ContextEngine.Lsp.Hosting;

/// <summary>A thread that runs one job whenever it is woken. Wake-ups during a run are coalesced into one more run.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Each run's token source is disposed when that run ends.")]
internal sealed class Worker(string name, Action<CancellationToken> job, ILogger log)
{
    private readonly object _gate = new();
    private CancellationTokenSource? _currentRun;
    private TaskCompletionSource? _idle;
    private bool _isRequested;

    public void Start() => new Thread(Run) { Name = name, IsBackground = true }.Start();

    /// <param name="cancelCurrent">Whether to cancel the current run, because its result is out of date.</param>
    public void Wake(bool cancelCurrent = false)
    {
        lock (_gate)
        {
            _isRequested = true;
            if (cancelCurrent)
                _currentRun?.Cancel();
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>Completes when the worker is idle.</summary>
    public Task WaitAsync(CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (!_isRequested && _currentRun is null)
                return Task.CompletedTask;
            return (_idle ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task.WaitAsync(cancellation);
        }
    }

    private void Run()
    {
        while (true)
        {
            var cancellation = WaitForNextRun();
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

    private CancellationToken WaitForNextRun()
    {
        lock (_gate)
        {
            _currentRun?.Dispose();
            _currentRun = null;
            while (!_isRequested)
            {
                _idle?.SetResult();
                _idle = null;
                Monitor.Wait(_gate);
            }
            _isRequested = false;
            _currentRun = new();
            return _currentRun.Token;
        }
    }
}
