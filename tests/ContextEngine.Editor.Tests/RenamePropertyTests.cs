using System.Text;
using ContextEngine.Analysis.Graph;
using ContextEngine.Editor.Rename;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Tests;

/// <summary>Renames keys in random sets with few names, so that short paths, siblings, children and map targets often collide.</summary>
public sealed class RenamePropertyTests
{
    private const string Hole = "HOLE";
    private static readonly string[] Names = ["a", "b", "c", "d"];
    private static readonly string[] NewNames = [.. Names, "fresh", "it's", "\"q\\", "7", "x,y", "#名"];

    [Theory]
    [InlineData("_load", "_store", "client", 2)]
    [InlineData("_get", "_set", "store", 1)]
    public void A_rename_leaves_every_key_s_dependencies_as_they_were(string load, string store, string client, int files)
    {
        var (done, expanded, refused) = (0, 0, 0);
        for (var seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            var set = RandomSet(random, new(load, store, client), files);
            var key = Pick(random, [.. set.Keys]);
            var name = Pick(random, NewNames);
            var plan = Renames.Plan(set, key, name);
            if (plan.Error is { } refusal)
            {
                refused++;
                // Without anchors, a rename is rejected only if the name is in use or is not a valid file name.
                var hasAnchors = key.Manifest.Text.Content.Contains('&');
                Assert.True(hasAnchors || Names.Contains(name) || key.Parent is null, $"Seed {seed}: {refusal}");
                continue;
            }
            var after = set
                .Manifests.Select(manifest =>
                    Fixture.Compile(
                        manifest.Root == key ? Renames.RenamedPath(manifest, name) : manifest.Path,
                        plan.Files.SingleOrDefault(file => file.Manifest == manifest)?.Apply().Content ?? manifest.Text.Content
                    )
                )
                .ToArray();
            Assert.Equal(name, after[Array.IndexOf(set.Manifests, key.Manifest)].Keys[key.Index].Name);
            Assert.True(
                Dependencies(set.Manifests) == Dependencies(after),
                $"Seed {seed}: {key} to {name} in\n{key.Manifest.Text.Content}"
            );
            done++;
            expanded += plan.Files.Any(file => file.Edits.Any(edit => edit.NewText.StartsWith("one.") || edit.NewText.StartsWith("two.")))
                ? 1
                : 0;
        }
        Assert.True(done > 200 && refused > 20 && (expanded > 0 || files == 1), $"{done} done, {expanded} spelled out, {refused} refused");
    }

    /// <summary>Describes each key's dependencies, record and load. Keys are identified by index, because names change.</summary>
    private static string Dependencies(Manifest[] manifests)
    {
        var graph = DependencyGraph.Of(new(manifests));
        return string.Join(
            '\n',
            manifests
                .SelectMany(manifest => manifest.Keys)
                .Select(key =>
                    $"{Id(key)} {key.Manifest.HasSyntaxErrors} {key.Record?.Owner.Index} {key.CoveringLoad?.Index} {key.Load?.Map?.NodeOf(key)?.Entry?.Source} "
                    + string.Join(
                        ' ',
                        graph.DependenciesOf(key).Select(dependency => $"{Id(dependency.To)}/{dependency.Kind}/{dependency.IsHard}")
                    )
                )
        );

        string Id(Key key) => $"{Array.IndexOf(manifests, key.Manifest)}.{key.Index}";
    }

    private static ManifestSet RandomSet(Random random, Words words, int files)
    {
        var shapes = new ManifestSet(
            new[] { "one.yml", "two.yml" }[..files]
                .Select(name =>
                {
                    var text = new StringBuilder($"{words.Store}: null\n");
                    WriteKeys(random, words, text, "", random.Next(4) == 0 ? [] : null);
                    return Fixture.Compile(name, text.ToString());
                })
        );
        Key[] keys = [.. shapes.Keys.Where(key => key.Parent is not null)];
        return new(
            shapes.Manifests.Select(manifest =>
                Fixture.Compile(
                    manifest.Path,
                    FileEdits
                        .Of(
                            manifest,
                            manifest
                                .Placeholders.DistinctBy(hole => hole.Span)
                                .Select(hole => new Manifests.Syntax.TextEdit(hole.Span, Fill(hole)))
                        )
                        .Apply()
                        .Content
                )
            )
        );

        string Fill(Placeholder hole)
        {
            // Under an anchor, a short path might not resolve at another use of the anchor.
            var isShort =
                shapes.Dialect.HasShortPaths
                && random.Next(3) > 0
                && hole.DeclaredOn.Manifest.Placeholders.Count(other => other.Span == hole.Span) == 1;
            var path = isShort
                ? Pick(random, [.. hole.DeclaredOn.Children, .. hole.DeclaredOn.Parent.Children]).Name
                : Pick(random, keys).Path;
            return random.Next(4) == 0 ? $"$<{path}>" : $"${{{path}}}";
        }
    }

    private static void WriteKeys(Random random, Words words, StringBuilder text, string indent, List<string> anchors)
    {
        foreach (var name in Names.Where(name => name == "a" || random.Next(3) == 0))
        {
            text.Append($"{indent}{name}:");
            if (anchors is [_, ..] && random.Next(4) == 0)
                text.Append(random.Next(2) == 0 ? $" *{Pick(random, [.. anchors])}\n" : $" {{<<: *{anchors[0]}}}\n");
            else if (indent.Length > 2 || random.Next(3) == 0)
                text.Append($" {RandomText(random, indent)}\n");
            else
                WriteBranch(random, words, text, indent + "  ", anchors);
        }
    }

    private static void WriteBranch(Random random, Words words, StringBuilder text, string indent, List<string> anchors)
    {
        var anchor = anchors is not null && random.Next(2) == 0 ? $"n{text.Length}" : null;
        text.Append(anchor is null ? "\n" : $" &{anchor}\n");
        if (random.Next(2) == 0)
            text.Append($"{indent}{words.Store}: {{{words.Client}: KVS, key: \"k:${{{Hole}}}\"}}\n");
        if (random.Next(2) == 0)
        {
            text.Append($"{indent}{words.Load}:\n{indent}  {words.Client}: File\n{indent}  key: {RandomText(random, indent + "  ")}\n");
            text.Append($"{indent}  map: {{a.{Pick(random, Names)}: first, '{Pick(random, Names[1..])}': second}}\n");
        }
        WriteKeys(random, words, text, indent, anchors);
        if (anchor is not null)
            anchors.Add(anchor);
    }

    private static string RandomText(Random random, string indent) =>
        Pick(
            random,
            [
                "${HOLE}",
                "x ${HOLE} ${HOLE}",
                "'it''s ${HOLE}'",
                "\"\\t${HOLE}\"",
                $">\n{indent}  one\n{indent}  ${{HOLE}}",
                "[\"${HOLE}\"]",
                "1",
            ]
        );

    private static T Pick<T>(Random random, T[] items) => items[random.Next(items.Length)];

    private sealed record Words(string Load, string Store, string Client);
}
