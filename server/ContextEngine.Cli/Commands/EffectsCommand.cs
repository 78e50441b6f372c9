using System.CommandLine;
using System.Text.Json;
using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;
using ContextEngine.Cli.Output;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Commands;

internal static class EffectsCommand
{
    public static Command Create(Terminal terminal)
    {
        var key = new Argument<string?>("KEY")
        {
            Description = "The key's full path. Default: every key that has effects.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var touching = new Option<string?>("--touching")
        {
            Description = "List only effects that may match these, such as 'select<users>' or 'env<DB_*>'.",
            HelpName = "EFFECTS",
        };
        var manifests = Options.Manifests();
        var format = Options.Format("text", "json");
        var command = new Command(
            "effects",
            "List what getting a key may access: tables, hosts, cache entries, files and environment variables."
        )
        {
            key,
            touching,
            manifests,
            format,
        };
        command.SetAction(parsed =>
        {
            var path = parsed.GetValue(key);
            var wanted = Parse(parsed.GetValue(touching));
            var asJson = parsed.GetValue(format) == "json";
            var set = SetLoader.LoadOne(terminal, parsed.GetValue(manifests), path).Manifests;
            if (!SetCompleteness.Check(set, terminal, terminal.Fail))
                return ExitStatus.Failed;
            bool IsWanted(Effect effect) => wanted?.Exists(effect.Overlaps) != false;
            if (path is null)
                PrintAll(terminal, set, new EffectTable(set).Only(IsWanted), asJson);
            else
                PrintOne(terminal, set, DeclaredKey.Find(terminal, set, path), IsWanted, asJson);
            return ExitStatus.Success;
        });
        return command;
    }

    private static List<Effect>? Parse(string? touching)
    {
        if (touching is null)
            return null;
        List<Effect> effects = [];
        if (EffectText.Parse(touching, effects) is { } error)
            throw new UsageException($"Invalid value `{touching}` for `--touching`. {error.Message}", error.Help);
        return effects.Count > 0 ? effects : throw new UsageException("`--touching` needs an effect.", "For example, 'select<users>'.");
    }

    private static void PrintAll(Terminal terminal, ManifestSet set, EffectTable table, bool asJson)
    {
        var keys = set.Keys.Where(key => table.Of(key).Effects.Length > 0).ToList();
        if (asJson)
            PrintJson(terminal, keys, (json, key) => json.WriteObjects("effects", table.Of(key).Effects, effect => Write(json, effect)));
        else if (keys.Count == 0)
            terminal.Error.WriteLine("No key has matching effects.");
        else
            terminal.WriteColumns(keys.Select(key => (key.Path, $"{table.Of(key)}")));
    }

    private static void PrintOne(Terminal terminal, ManifestSet set, Key key, Func<Effect, bool> isWanted, bool asJson)
    {
        var effects = DependencyGraph.Of(set).EffectsOf(key).Where(found => isWanted(found.Effect)).ToList();
        if (asJson)
            PrintJson(terminal, [key], (json, _) => json.WriteObjects("effects", effects, found => Write(json, found.Effect, found.Block)));
        else if (effects.Count == 0)
            terminal.Out.WriteLine(EffectText.None);
        else
            terminal.WriteColumns(
                effects.Select(found => ($"{found.Effect}", $"{found.Block.DeclaredOn.Path}.{found.Block.Name}".TrimStart('.')))
            );
    }

    private static void PrintJson(Terminal terminal, List<Key> keys, Action<Utf8JsonWriter, Key> writeEffects) =>
        terminal.Out.WriteJson(json =>
        {
            json.WriteStartObject();
            json.WriteObjects("keys", keys, key =>
            {
                json.WriteString("key", key.Path);
                writeEffects(json, key);
            });
            json.WriteEndObject();
        });

    private static void Write(Utf8JsonWriter json, Effect effect, Block? block = null)
    {
        json.WriteString("kind", effect.KindName);
        json.WriteString("target", effect.Target);
        json.WriteIfNotNull("from", block?.DeclaredOn.Path);
    }
}
