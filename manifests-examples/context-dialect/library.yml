# A lending library, in the dialect of the context-engine crate: _get, _set and store.
# The file is a set on its own, so paths start at its root and omit the file's name.

# What the application knows when a request arrives.
request:
  # The number on the card that was scanned.
  card:
    _get:
      store: Memory
      key: card_number

# The holder of that card, cached for five minutes.
reader:
  _set:
    store: Redis
    key: "reader:${request.card}"
    ttl: 300
  _get:
    store: Catalogue
    connection: catalogue
    # Without a table, the key is read as table.column.value.
    key: "readers.card.${request.card}"
    map:
      name: name
      branch_id: home_branch
      loan_days: loan_days

  # The name on the card.
  name:
  # The branch that issued it.
  branch_id:
  # How long this reader may keep a book.
  loan_days: 21

# The reader's home branch.
branch:
  _get:
    store: Catalogue
    connection: catalogue
    key: "branches.id.${reader.branch_id}"
    map:
      name: name

  # The branch's name.
  name:

# The line that ends each receipt.
receipt: "${reader.name}, please return your books to ${branch.name} within ${reader.loan_days} days"
