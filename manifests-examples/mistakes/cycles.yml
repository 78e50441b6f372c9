# Keys that depend on themselves. Each message shows the cycle.

account:
  _store:
    client: KVS
    # circular-placeholder: id inherits this store, so the cache key depends on a field of its own record.
    key: "account:${cycles.account.id}"
  id:

country:
  _store:
    client: InMemory
    key: country
  _load:
    client: File
    # circular-when-cold: this works once either key has been set, and fails until then.
    key: "country-of-${currency}.json"

currency:
  _store:
    client: InMemory
    key: currency
  _load:
    client: File
    # circular-when-cold: the second key of the cycle.
    key: "currency-of-${country}.json"
