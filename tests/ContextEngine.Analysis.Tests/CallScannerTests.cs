using ContextEngine.Analysis.Code;
using ContextEngine.Analysis.KeyUses;

namespace ContextEngine.Analysis.Tests;

/// <summary>In each sample, the paths that start with <c>yes</c> are uses, and no others are.</summary>
public sealed class CallScannerTests
{
    public static TheoryData<string, string> Samples { get; } =
        new()
        {
            {
                "a.cs",
                """"
                    #region don't state.GetAsync("no")
                    // state.GetAsync("no")
                    /* state.GetAsync("no") */
                    var quote = '"'; await state.GetAsync("yes.1"); var tick = '\'';
                    await _state.GetAsync<Dictionary<string, (int, string?)[]>>("yes.2", token);
                    await this.State
                        .SetAsync(
                            // why
                            "yes.3",
                            1);
                    await state?.ExistsAsync(key: @"yes.4"); await requestState!.DeleteAsync("""yes.5""");
                    var a = $"{await state.GetAsync("yes.6"):#,##0} {{state.GetAsync(\"no\")}} {x:hh'T} {(b ? "}" : state.Get("yes.7"))}";
                    var b = @"c:\"; var c = @"""state.GetAsync(""no"")"; state.GetAsync($"yes.8");
                    var d = $$"""
                        state.GetAsync("no") {state.GetAsync("no")} {{state.GetAsync("yes.9")}}
                        """;
                    state.GetAsync($"no.{field}"); state.GetAsync("no." + field); state.GetAsync(prefix + "no"); state.GetAsync("no".Trim());
                    config.Get("no"); statement.Get("no"); estate.Get("no"); state.Getter("no"); state.Other.Get("no"); Get("no");
                    state.GetAsync(x, "no"); HttpContext.Get("no"); state.Get('n');
                    services.GetRequiredService<State>().GetAsync("yes.10"); services.GetService<Cache>().GetAsync("no"); Cache<State>().Get("no");
                    """"
            },
            {
                "a.rs",
                """
                    fn f<'a>(state: &'a mut State<'_>) { state.get("yes.1"); let c = '"'; let d = b'\''; let e = '😀'; }
                    /* outer /* inner */ state.get("no") */ /// state.get("no")
                    let s = r#"a " state.get("no")"#; let t = "two
                    lines state.get(\"no\")"; let u = br"\"; self.state.get::<Vec<u8>>("yes.2")?;
                    'outer: loop { context.set(r"yes.3", v, None); state.lock().unwrap().exists("yes.4"); }
                    state.get(&format!("no.{}", x)); state.get(b"no"); session.get("no"); map.lock().get("no");
                    state.lock().expect("poisoned").get("yes.5"); state.table("users").get("no");
                    """
            },
            {
                "a.php",
                """
                    <p>Don't $state->get('no')</p>
                    <?php # $state->get('no')
                    #[Route] function f() { return $this->state->get('yes.1') . $state?->exists("yes.2") . State::delete('yes.3'); }
                    $a = <<<'TEXT'
                      it's $state->get('no')
                      TEXT;
                    $b = "{$state->get('yes.4')}"; $state->get("no.$field"); $state->get('no.' . $field); config('no'); Context::get('no'); $session->get('no');
                    // comment ?> it's $state->get('no') <?= $context->get('yes.5') ?>
                    """
            },
            {
                "a.tsx",
                """
                    const quote = /["'`/]/g, half = total / 2; state.get('yes.1'); const rest = 1 / 2;
                    await this.#state.get<{ a: () => void }>("yes.2"); getState()?.set(`yes.3`, 1);
                    const text = `state.get("no") ${state.get("yes.4") + `${ctx.exists('yes.5')}`} \${state.get("no")}`;
                    const view = <p title="a" >Don't {state.get('yes.6')}</p>; <br />; state.delete("yes.7");
                    state.get(`no.${field}`); t("no"); session.get("no"); context.globalState.get("no"); state["get"]("no");
                    """
            },
            {
                "a.py",
                """"
                    """It's state.get("no")
                    """
                    half = total // 2; state.get("yes.1")  # state.get("no")
                    self._state \
                        .set(key='yes.2', value=1)
                    text = f"{state.get('yes.3')!r:#>10} {{state.get('no')}}" + r'\'' + app_state.get(r"yes.4")
                    state.get(f"no.{field}"); state.get("no." "more"); state.get("no.%s" % x); state.get("no.{}".format(x)); st.session_state.get("no")
                    """"
            },
        };

    [Theory]
    [MemberData(nameof(Samples))]
    public void Only_plain_strings_in_calls_on_the_engine_are_uses(string file, string code)
    {
        string[] expected = [.. Enumerable.Range(1, code.Split("yes.").Length - 1).Select(number => $"yes.{number}")];
        foreach (var text in new[] { code, "\uFEFF" + code.ReplaceLineEndings("\r\n") })
        {
            var found = Scan(file, text);
            Assert.Equal(expected, found.Uses.Select(use => use.Path));
            Assert.Equal(expected, found.Uses.Select(use => found.Text[use.Span].ToString()));
        }
    }

    [Theory]
    [InlineData("a.cs", "state.GetAsync($\"shop.user.{field}\")", "shop.user.")]
    [InlineData("a.cs", "state.GetAsync(name)", "")]
    [InlineData("a.rs", "state.get(&format!(\"shop.{}.id\", x))", "shop.")]
    [InlineData("a.py", "state.get('shop.%s' % x)", "shop.")]
    [InlineData("a.php", "<?php $state->get(\"shop.$x\");", "shop.")]
    [InlineData("a.js", "state.get('shop.' + x); state.get(); appState.get(x)", "shop.")]
    public void A_computed_key_keeps_the_start_of_its_path(string file, string code, string prefix) =>
        Assert.Equal(prefix, Assert.Single(Scan(file, code).Computed).Prefix);

    [Fact]
    public void Further_receivers_can_be_named()
    {
        const string Code = "this.settings.get('a.b'); other.get('c.d')";
        Assert.Empty(Scan("a.js", Code).Uses);
        Assert.Equal("a.b", Assert.Single(CallScanner.Scan("a.js", new(Code), CodeLanguage.JavaScript, ["settings"]).Uses).Path);
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void Any_damage_to_the_code_gives_uses_inside_the_text(string file, string code)
    {
        var random = new Random(1);
        for (var cut = 0; cut <= code.Length; cut++)
        {
            foreach (var text in new[] { code[..cut], code[..cut] + code[random.Next(code.Length)..] })
            {
                var found = Scan(file, text);
                Assert.All(found.Uses, use => Assert.Equal(use.Path, found.Text[use.Span].ToString()));
                Assert.All(found.Computed, use => Assert.InRange(use.Span.End, use.Span.Start, text.Length));
            }
        }
    }

    [Fact]
    public void Deeply_nested_interpolation_does_not_overflow_the_stack() =>
        Assert.Single(Scan("a.js", "state.get('a.b');" + string.Concat(Enumerable.Repeat("`${", 200_000))).Uses);

    private static KeyUseFile Scan(string file, string code) => CallScanner.Scan(file, new(code), CodeLanguages.Of(file).Value, []);
}
