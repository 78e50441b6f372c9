# Violations of effect comments and deprecations.

plan:
  _load:
    client: File
    key: "plan-${request.user_id}.json"

# effect: memory<user_id>
# undeclared-effect: the plan comes from a file, which the line above does not allow.
banner: "Your plan is ${plan}"

# invalid-effect-comment: `files` is not a kind of effect, so the comment is not enforced.
# effect: files<plan-*.json> memory<user_id>
receipt: "Thank you for choosing ${plan}"

tariff:
  _state:
    deprecated: Use contracts.plan instead.
  _load:
    client: State
    key: ${plan}

# deprecated-key: it still works, and the editor strikes it through.
footer: "Tariff ${tariff}"
