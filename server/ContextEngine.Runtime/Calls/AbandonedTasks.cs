namespace ContextEngine.Runtime.Calls;

internal static class AbandonedTasks
{
    /// <summary>Keeps a task that nobody waits for any more from raising <see cref="TaskScheduler.UnobservedTaskException"/>.</summary>
    public static void IgnoreFailure(this Task task) =>
        _ = task.ContinueWith(
            static failed => failed.Exception,
            CancellationToken.None,
            TaskContinuationOptions.OnlyOnFaulted | TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
}
