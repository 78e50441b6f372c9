using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class HardcodedSecretRule : Rule
{
    public override string Code => "hardcoded-secret";

    public override Severity Level => Severity.Info;

    public override string Summary => "A password or token is written in the manifest.";

    public override string Explanation =>
        """
            Everyone who can read the repository or its history can read the secret. The rule looks at the defaults of secret keys, at
            headers and connections, and inside URLs and connection strings. Load the value from `Env`, and replace a secret that was committed.

            If a default is not a secret despite its key's name, declare `secret: false`.
            """;

    public override string WrongExample =>
        """
            rates:
              _load: { client: HTTP, url: "https://rates.example/v1?api_key=4f9a1c77" }
            """;

    public override string RightExample =>
        """
            settings:
              _load: { client: Env, map: { api_key: RATES_KEY } }
              api_key:
            rates:
              _load: { client: HTTP, url: "https://rates.example/v1?api_key=${app.settings.api_key}" }
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var key in check.Keys)
        {
            if (key.Default is { } value && key.DeclaredSecret != false)
                Check(check, value, Secrets.IsCredential(key));
            foreach (var block in key.OwnBlocks)
            {
                foreach (var property in block.OwnProperties)
                {
                    // The values of a misspelled `map` are the names of sources.
                    if (
                        block.Kind != BlockKind.State
                        && (property.Term is not null || NearMisses.SuggestProperty(property) != PropertyKind.Map)
                    )
                        Check(check, property.Value, property.Kind == PropertyKind.Other && Secrets.IsCredentialName(property.Name));
                }
            }
        }
    }

    private static void Check(FileCheck check, Expression? value, bool isCredential)
    {
        switch (value)
        {
            case ListExpression list:
                foreach (var item in list.Items)
                    Check(check, item, isCredential);
                break;
            case ObjectExpression map:
                foreach (var field in map.Fields)
                    Check(check, field.Value, Secrets.IsCredentialName(field.Name));
                break;
            case Template { Scalar: { Kind: ScalarKind.Text, Value.Length: > 0 } scalar } template
                when (isCredential ? template.Placeholders.Length == 0 : Secrets.HasLiteralCredential(scalar.Value)):
                check.Report(
                    scalar.Span,
                    new(
                        "A secret is written in the manifest, so everyone who can read the repository can read it.",
                        "Load it from `Env`, and refer to it with a placeholder."
                    )
                );
                break;
        }
    }
}
