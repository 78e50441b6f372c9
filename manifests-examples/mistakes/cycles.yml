# Keys that need themselves. Each message spells the chain.

account:
  _store:
    client: KVS
    # circular-placeholder: id inherits this store, so finding the record needs a value that is inside it.
    key: "account:${cycles.account.id}"
  id:

country:
  _store:
    client: InMemory
    key: country
  _load:
    client: File
    # circular-when-cold: this works once either key has been set, and fails until then.
    key: "country-of/${currency}.json"

currency:
  _store:
    client: InMemory
    key: currency
  _load:
    client: File
    # circular-when-cold: the way back.
    key: "currency-of/${country}.json"
