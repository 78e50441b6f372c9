using ContextEngine.Analysis.Code;
using ContextEngine.Analysis.KeyUses;

namespace ContextEngine.Analysis.Tests;

public sealed class KeyUseCheckTests
{
    private const string Manifests = """
        # session.yml
        user:
          name:
          nick:
            _state: { deprecated: Use name., sunset: 2030-01-01 }
        # request.yml
        id:
        # broken.yml
        a: [
        """;

    [Theory]
    [InlineData("a.js", "state.get('session.user.nmae')", "`session.user` has no key `nmae`", "session.user.name")]
    [InlineData("a.js", "appState.get('session.name')", "`session.yml` has no key `name`", "session.user.name")]
    [InlineData("a.js", "context.get('sesion.user.name')", "There is no manifest `sesion.yml`", "session.user.name")]
    [InlineData("a.js", "state.get('user.name')", "There is no manifest `user.yml`", "session.user.name")]
    [InlineData("a.js", "state.get('billing.plan')", "There is no manifest `billing.yml`", null)]
    [InlineData("a.js", "state.get('session.user.')", "The path has an empty segment", null)]
    [InlineData("a.cs", "state.GetAsync(\"plan\")", "There is no manifest `plan.yml`", null)]
    public void A_path_that_fails_at_run_time_is_an_error(string file, string code, string cause, string fix)
    {
        var found = Assert.Single(KeyUseCheck.Of(Link(file, code)));
        Assert.Equal(("unknown-key", Severity.Error), (found.Code, found.Severity));
        Assert.StartsWith(cause, found.Message);
        Assert.Equal(fix, found.Fixes.OfType<QuickFix.Replace>().SingleOrDefault()?.NewText);
    }

    [Theory]
    [InlineData("state.get('session.user'); state.get('session')")]
    [InlineData("state.get('loading'); state.get('pages/index.html'); state.get('')")]
    [InlineData("context.get('requests'); context.get('http.method'); uiState.get('menu.open')")]
    [InlineData("state.get('sessions'); state.get('requests'); formState.get('session.step')")]
    [InlineData("state.get('broken.lost')")]
    [InlineData("state.get('session.us\nnext()")]
    [InlineData("state.get('session.x') // context-engine: ignore[unknown-key]")]
    [InlineData("// context-engine: ignore[deprecated-key, unknown-key]\nstate.get('session.x')")]
    public void What_may_be_right_or_another_library_s_is_not_reported(string code) => Assert.Empty(KeyUseCheck.Of(Link("a.js", code)));

    [Fact]
    public void Levels_and_sunset_dates_apply_as_in_manifests()
    {
        var linked = Link("a.py", "state.get('session.user.nick')");
        Assert.Equal(
            ("deprecated-key", Severity.Warning, "Use name."),
            KeyUseCheck.Of(linked).Select(d => (d.Code, d.Severity, d.Help)).Single()
        );
        Assert.Equal(Severity.Error, KeyUseCheck.Of(linked with { Options = new() { Today = new(2030, 1, 1) } }).Single().Severity);
        Assert.Empty(
            KeyUseCheck.Of(
                linked with
                {
                    Options = new() { Levels = new Dictionary<string, Severity> { ["deprecated-key"] = Severity.Off } },
                }
            )
        );
    }

    [Fact]
    public void A_path_is_valid_if_any_set_has_it()
    {
        var linked = Link("a.rs", "context.get(\"cart.total\"); context.get(\"session.user.name\"); context.get(\"cart.sum\");");
        var other = new Fixture("cart:\n  _set: { store: Memory }\n  total:").Set;
        Assert.StartsWith("`cart` has no key `sum`", Assert.Single(KeyUseCheck.Of(linked with { Sets = [linked.Sets[0], other] })).Message);
    }

    private static LinkedFile Link(string file, string code) =>
        new(CallScanner.Scan(file, new(code), CodeLanguages.Of(file).Value, []), [new Fixture(Manifests).Set], AnalysisOptions.Default);
}
