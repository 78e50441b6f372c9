using System.Text;
using ContextEngine.Editor;

namespace ContextEngine.Cli.Tests.Generating;

/// <summary>The manifests that the generator tests use.</summary>
internal static class Sets
{
    public const string AwkwardDescription = "Ends */ a \"\"\" comment \\N <b>&</b> @deprecated `x` [a](command:x) \"";

    public static readonly string MultiTenant = Repository.PathOf("manifests-examples/multi-tenant");
    public static readonly string Library = Repository.PathOf("manifests-examples/context-dialect");

    public static readonly string[] AwkwardNames =
    [
        .. "class def new None str list constructor 2fa 1 名前 ｎａｍｅ name Name NAME ﬁ fi 🎉 𠮷 é e\u0301 ı ß user-id user_id userId - --".Split(
            ' '
        ),
        .. "odd_keys odd_value state_keys accessor get_async key_path to_string equals clone finalize global system value state".Split(' '),
        .. "a\"b a\\b */ <img> & # $x ~/%41 ` <<".Split(' '),
        "two words",
        "line\nbreak",
        "sep\u2028arator",
        "bell\u0007",
        new('長', 500),
    ];

    /// <summary>Each awkward name as a leaf of <c>odd</c> whose value is its index, and as a branch of <c>nested</c>.</summary>
    public static TempFolder Awkward()
    {
        StringBuilder odd = new(),
            nested = new();
        foreach (var (index, name) in AwkwardNames.Select(YamlText.Name).Index())
        {
            odd.Append($"# {AwkwardDescription}\n{name}:\n  _state: {{ type: integer, default: {index} }}\n");
            nested.Append($"# {AwkwardDescription}\n#\n# More.\n{name}:\n  {name}: text\n  plain:\n    _state: {{ type: float }}\n");
        }
        var folder = new TempFolder();
        folder.Write("odd.yml", odd.ToString());
        folder.Write("nested.yml", nested.ToString());
        folder.Write("required.yml", "a.b: 1\nc:\n  _load: { client: File, key: c, map: { __d: d, e.f: f } }");
        folder.Write("1 state-keys.yml", "");
        folder.Write(
            "app.yml",
            """
            old:
              _state: { type: string, deprecated: "Use \"new\" */ now", sunset: 2099-01-31 }
            later:
              _load: { client: State, key: "${nested.~/%41}" }
            loop:
              again:
                _load: { client: State, key: "${app.loop}" }
            since:
              _state: { type: datetime, default: "2030-01-31 10:00:00" }
            tags: [a, b]
            """
        );
        folder.Write("context-engine.json", """{ "manifests": ["."] }""");
        return folder;
    }

    /// <summary>Runs <c>types</c>, and returns its output. The only warning allowed is the library's, whose portable default has no type.</summary>
    public static string Types(string folder, params string[] args)
    {
        var outcome = CommandLine.Run(folder, ["types", .. args]);
        Assert.Equal(0, outcome.Status);
        Assert.Matches(
            folder == Library ? @"\Awarning: The integer type of `reader\.loan_days` .*\n  help: .*\n\z" : @"\A\z",
            outcome.Error
        );
        return outcome.Out;
    }

    /// <summary>Runs a command, asserts that it succeeds without warnings, and returns its output.</summary>
    public static string Printed(string folder, params string[] args)
    {
        var outcome = CommandLine.Run(folder, args);
        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        return outcome.Out;
    }
}
