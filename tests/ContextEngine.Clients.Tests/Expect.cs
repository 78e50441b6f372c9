namespace ContextEngine.Clients.Tests;

internal static class Expect
{
    public static Value Parse(string json) => Value.Parse(json);

    /// <summary>A key that no other test uses.</summary>
    public static string NewKey() => $"test:{Guid.NewGuid():N}";

    /// <summary>Expects an error that contains the given words, has help text, and does not contain the password.</summary>
    public static async Task<ClientException> Fails(
        Func<Task> call,
        string words,
        string help = "",
        ClientFailure failure = ClientFailure.Failed
    )
    {
        var error = await Assert.ThrowsAsync<ClientException>(() => call().WaitAsync(Wait.Limit));
        TestContext.Current.TestOutputHelper?.WriteLine($"{error.Message} | {error.Help}");
        Assert.True(error.Message.Contains(words) && error.Help?.Contains(help) == true, $"{error.Message} | {error.Help}");
        Assert.Equal(failure, error.Failure);
        Assert.DoesNotContain(TestServer.PasswordCore, error + error.Help);
        return error;
    }

    /// <summary>Checks that a call can be cancelled after the server has stopped responding.</summary>
    public static async Task CanBeCancelled(Func<CancellationToken, Task> call, Task silence)
    {
        using var cancel = new CancellationTokenSource();
        var running = call(cancel.Token);
        await silence.WaitAsync(Wait.Limit);
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running.WaitAsync(Wait.Limit));
    }

    /// <summary>Returns the record with a field added.</summary>
    public static Value With(Value record, string name, Value field) => Value.Map([.. (record ?? Value.Null).Fields, new(name, field)]);
}
