using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownVariableRule : Rule
{
    public override string Code => "unknown-variable";

    public override Severity Level => Severity.Warning;

    public override string Summary => "An Env load reads a variable that no profile, env file or .env.example declares.";

    public override string Explanation =>
        """
            A variable that is not set gives null, and the load fails with `NotFound` if none of its variables is set. This is a warning if
            the name looks like a typo of a declared one. Otherwise it is info, since production may set the variable: add its name to
            `.env.example`. Nothing is reported in a project that declares no variables.
            """;

    public override string WrongExample =>
        """
            # app.yml
            mail:
              _load: { client: Env, map: { host: MAIL_HSOT } }
              host:
            # .env.example
            MAIL_HOST=
            """;

    public override string RightExample =>
        """
            # app.yml
            mail:
              _load: { client: Env, map: { host: MAIL_HOST } }
              host:
            # .env.example
            MAIL_HOST=
            """;

    public override void Check(FileCheck check)
    {
        Suggestions? suggestions = null;
        foreach (var load in check.Blocks)
        {
            if (load is not { Kind: BlockKind.Load, Client: ClientKind.Env, RowMap: { } map } || check.Sources.Files is null)
                continue;
            var variables = new Variables(check.Sources);
            foreach (var entry in variables.AreKnown ? map.Entries : [])
            {
                var name = entry.Source;
                if (!WrittenConnection.IsLiteral(name) || variables.DefinitionOf(name) is not null)
                    continue;
                var span = ((YamlScalar)entry.Entry.Value).SourceSpan(0, name.Length);
                if (!check.CanReport(span) || NearMisses.KeyOfReversedEntry(map, entry) is not null)
                    continue;
                // A variable that the map already reads is not the one that was meant.
                var candidates = (suggestions ??= new()).WithinBudget(variables.All).Select(each => each.Name).Except(map.Sources);
                check.Report(
                    span,
                    SourceNames.NotDeclared(
                        $"Variable {MessageText.Code(name)} is not in any profile, env file or `{Variables.ExampleFile}`.",
                        $"If only production sets it, add its name to `{Variables.ExampleFile}`.",
                        span,
                        name,
                        candidates
                    )
                );
            }
        }
    }
}
