// Serves the multi-tenant example. By default it uses SQLite scripts and the embedded KVS.
//   dotnet run --project samples/WebService
//   curl localhost:5000/me -H "X-Tenant: acme" -H "X-User: 1"
using ContextEngine.Clients;
using ContextEngine.Runtime;
using Microsoft.AspNetCore.Mvc;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddContextEngine(Path.Combine(AppContext.BaseDirectory, "manifests"), options =>
{
    options.KvsUrl = builder.Configuration.GetConnectionString("Redis") ?? "memory:";
});

var app = builder.Build();

// The headers stand in for authentication. A real service takes both values from the signed-in user's claims.
app.Use(
    async (context, next) =>
    {
        if (context.Request.Headers["X-Tenant"] is not [{ } tenant] || !long.TryParse(context.Request.Headers["X-User"], out var user))
        {
            await Results.Problem("Send the headers X-Tenant and X-User.", statusCode: 401).ExecuteAsync(context);
            return;
        }

        var memory = context.RequestServices.GetRequiredService<InMemoryClient>();
        memory["request.tenant"] = tenant;
        memory["request.user_id"] = user;
        try
        {
            await next(context);
        }
        catch (StateException error) when (error.Cause == StateErrorCause.NotFound)
        {
            await Results.Problem("There is no such tenant or user.", statusCode: 404).ExecuteAsync(context);
        }
    }
);

app.MapGet("/me", async (State state, CancellationToken aborted) => new
    {
        Greeting = await state.GetAsync<string>("session.greeting", aborted),
        User = await state.GetAsync<User>("session.user", aborted),
        Seats = await state.GetAsync<int>("billing.plan.limits.seats", aborted),
    });

// This changes one field of the user's record in the KVS, until the record expires. The database is never written.
app.MapPut("/me/locale", async ([FromBody] string locale, State state, CancellationToken aborted) =>
{
    await state.SetAsync("session.user.locale", locale, cancellationToken: aborted);
    return Results.NoContent();
});

app.Run();

internal sealed record User(string Name, string Email, int TeamId, string Locale);
