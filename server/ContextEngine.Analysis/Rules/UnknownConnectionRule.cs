using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownConnectionRule : Rule
{
    public override string Code => "unknown-connection";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A Db load names a connection that no profile has.";

    public override string Explanation =>
        """
            The load fails with `ClientNotConfigured` unless the application registers a connection of that name. This is a warning if the
            name looks like a typo of one in a profile, and otherwise info. Nothing is reported in a project without profiles.
            """;

    public override string WrongExample =>
        """
            # app.yml
            user:
              _load: { client: Db, connection: mian, table: users, where: id = 1, map: { name: name } }
              name:
            # context-engine.json
            { "profiles": { "local": { "connections": { "main": "${env:DATABASE_URL}" } } } }
            """;

    public override string RightExample => WrongExample.Replace("mian", "main");

    public override void Check(FileCheck check)
    {
        foreach (var load in check.Blocks)
        {
            if (load is not { Kind: BlockKind.Load, Client: ClientKind.Db } || check.Sources.Settings.Profiles is not [_, ..] profiles)
                continue;
            if (SourceNames.TemplateOf(load, PropertyKind.Connection) is not { Placeholders: [], Scalar: { Value: [_, ..] name } scalar })
                continue;
            // Anything but a plain name may be a connection string with a password in it.
            if (Array.Exists(profiles, profile => profile.Connections.ContainsKey(name)) || !name.All(IsInName))
                continue;
            var span = scalar.SourceSpan(0, name.Length);
            check.Report(
                span,
                SourceNames.NotDeclared(
                    $"Connection {MessageText.Code(name)} is not defined in any profile.",
                    "Add it to `connections` in a profile of context-engine.json.",
                    span,
                    name,
                    profiles.SelectMany(profile => profile.Connections.Keys)
                )
            );
        }
    }

    private static bool IsInName(char character) => char.IsLetterOrDigit(character) || character is '_' or '-' or '.';
}
