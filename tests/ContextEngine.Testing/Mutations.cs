using System.Text;

namespace ContextEngine.Testing;

/// <summary>Seeded edits of the kinds that people make, and of the kinds that break parsers.</summary>
public static class Mutations
{
    public const string Sample = """
        # The shop.
        base: &base
          client: KVS # cache
          ttl: 600
        user:
          _store:
            <<: *base
            key: "user:${request.id}"
          _load:
            client: Db
            where: >-
              id = ${request.id}
              and active

            map: {name: full_name, team: 'team''s'}
          # Who it is.
          name:
          roles:
          - admin
          - kind: guest
            days: 3
          team:
            id: 7
            tags: [
              a,
              "b\tc"
            ]
            note: |+
              one
              # two

        名前: 😀 long
          text
        last:
          deep:
            deeper: x

        """;

    private static readonly string[] Pieces =
    [
        "\n",
        "\n",
        "\n  ",
        "\n    ",
        " ",
        " ",
        "  ",
        "a",
        "k",
        "name",
        ":",
        ": ",
        ": 1",
        "\"",
        "'",
        "#",
        " # c",
        "- ",
        "[",
        "]",
        "{",
        "}",
        ",",
        "${a.b}",
        "|",
        ">",
        "&x ",
        "*x",
        "*base",
        "\\",
        "? ",
        "!",
        "!!str ",
        "<<: ",
        "\r\n",
        "\r",
        "@",
        "%",
        "_load:",
        "\t",
        "\u3000",
        "\u2028",
        "\0",
        "\uFEFF",
        "\uD83D",
        "---\n",
        "...\n",
        "<<<<<<< a\n",
        "=======\n",
        ">>>>>>> b\n",
    ];

    /// <summary>Set <c>FUZZ_ROUNDS</c> for a longer run than the usual one.</summary>
    public static int Rounds(int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS"), out var rounds) ? Math.Max(rounds, usual) : usual;

    public static string OneLine(string text) => text.Replace('\n', '⏎').Replace('\r', '←').Replace('\t', '→').Replace('\0', '∅');

    public static string Mutate(string text, Random random)
    {
        var at = random.Next(text.Length + 1);
        var line = text.AsSpan(0, at).LastIndexOf('\n') + 1;
        var next = text.IndexOf('\n', at) is var end and >= 0 ? end + 1 : text.Length;
        var piece = Pieces[random.Next(Pieces.Length)];
        var edited = new StringBuilder(text);
        return (
            random.Next(9) switch
            {
                0 => edited.Remove(at, Math.Min(random.Next(1, 4), text.Length - at)),
                1 => edited.Remove(at, random.Next(Math.Min(60, text.Length - at) + 1)),
                2 => edited.Remove(line, next - line),
                3 => edited.Insert(text.AsSpan(0, random.Next(text.Length + 1)).LastIndexOf('\n') + 1, text[line..next]),
                4 => edited.Insert(line, $"{new string(' ', 2 * random.Next(3))}n{random.Next(9)}{(random.Next(3) > 0 ? ": v" : "")}\n"),
                5 => edited.Insert(line, piece),
                6 => edited.Insert(Math.Max(line, next - 1), piece),
                _ => edited.Insert(at, piece),
            }
        ).ToString();
    }
}
