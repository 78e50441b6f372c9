using System.Runtime.ExceptionServices;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>Runs independent steps on all cores. It starts sooner than <see cref="Parallel"/>, and leaves the thread pool to requests.</summary>
internal static class Steps
{
    private const int FewestForAThread = 4;

    public static void Run(List<Action> steps, Action<int, int>? progress = null, CancellationToken cancellationToken = default)
    {
        var taken = 0;
        var done = 0;
        ExceptionDispatchInfo? failure = null;
        var helpers = new Thread[Math.Min(Environment.ProcessorCount - 1, steps.Count / FewestForAThread)];
        for (var i = 0; i < helpers.Length; i++)
            (helpers[i] = new(Work) { IsBackground = true }).Start();
        Work();
        foreach (var helper in helpers)
            helper.Join();
        failure?.Throw();
        cancellationToken.ThrowIfCancellationRequested();

        void Work()
        {
            try
            {
                while (!cancellationToken.IsCancellationRequested && Interlocked.Increment(ref taken) is var next && next <= steps.Count)
                {
                    steps[next - 1]();
                    progress?.Invoke(Interlocked.Increment(ref done), steps.Count);
                }
            }
            catch (Exception thrown)
            {
                failure = ExceptionDispatchInfo.Capture(thrown);
            }
        }
    }
}
