namespace ContextEngine.Analysis.Rules;

/// <summary>Every rule, in the order of the manual.</summary>
internal static class RuleTable
{
    public static readonly Rule[] All =
    [
        new YamlSyntaxRule(),
        new DuplicateKeyRule(),
        new InvalidStructureRule(),
        new LimitExceededRule(),
        new AmbiguousFileRule(),
        new UnreachableKeyRule(),
        new UnknownBlockRule(),
        new UnknownClientRule(),
        new UnsupportedClientRule(),
        new ClientSpellingRule(),
        new UnknownPropertyRule(),
        new MissingConfigRule(),
        new InvalidValueRule(),
        new TypeMismatchRule(),
        new UnknownTableRule(),
        new UnknownColumnRule(),
        new InvalidWhereRule(),
        new AmbiguousRowRule(),
        new UnindexedWhereRule(),
        new LossyScalarRule(),
        new MalformedPlaceholderRule(),
        new MissingDollarRule(),
        new UnknownFileRule(),
        new UnknownKeyRule(),
        new AmbiguousPlaceholderRule(),
        new BranchInTemplateRule(),
        new CircularPlaceholderRule(),
        new CircularWhenColdRule(),
        new ChainTooDeepRule(),
        new NoSourceRule(),
        new UnmappedKeyRule(),
        new UndeclaredMapTargetRule(),
        new StoreKeyCollisionRule(),
        new StoreKeyOverlapRule(),
        new AmbiguousStoreKeyRule(),
        new SharedStoreKeyRule(),
        new InvalidSourceRule(),
        new UnknownFieldRule(),
        new MissingTtlRule(),
        new SecretInStoreRule(),
        new HardcodedSecretRule(),
        new DeprecatedKeyRule(),
        new UndeclaredEffectRule(),
        new InvalidEffectCommentRule(),
        new NotPortableRule(),
    ];

    public static Rule? Named(string code) => Array.Find(All, rule => rule.Code == code);
}
