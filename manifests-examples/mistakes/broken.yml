# Errors in the YAML itself. No key in such a file can be evaluated, but editor features still work.

title: Orders
# duplicate-key: the first one is on the line above.
title: Invoices

footer:
  # invalid-structure: a block is a mapping.
  _load: File

owner:
  # yaml-syntax: inside braces, a placeholder needs quotes.
  _load: { client: State, key: ${request.user_id} }
