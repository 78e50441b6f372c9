# Placeholders that refer to a missing or unsuitable key. Most have a quick fix.

# unknown-key: a typo. The message suggests the closest key.
typo: ${request.user_di}

# unknown-file: a path with a dot starts with the name of a file.
no_file_name: ${browser.language}

# malformed-placeholder: the closing brace is missing.
unclosed: "user:${request.user_id"

# branch-in-template: request.browser is an object, which cannot be rendered as text.
object_in_text: "Seen with ${request.browser}"

signed_in:
  _state: { type: boolean }
  _load:
    client: State
    # type-mismatch: the key that it refers to is an integer.
    key: ${request.user_id}

region: eu

office:
  _load:
    client: File
    # ambiguous-placeholder: "region" is both a sibling and a child of this key.
    key: "office-${region}.json"
  region:

# not-portable: the second spelling works here, but not in every version of the Rust crates.
language: $<request.browser.language>
