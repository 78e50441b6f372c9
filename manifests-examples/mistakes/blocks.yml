# Blocks that are misspelled, incomplete or misplaced.

motto:
  # unknown-block: _load was meant.
  _laod:
    client: File
    key: motto.json

banner:
  _load:
    # unknown-client: the client for Redis is called KVS.
    client: Redis
    key: banner

home:
  _load:
    # client-spelling: the Rust crates accept only "Env".
    client: ENV
    map:
      folder: HOME
  folder:

order:
  # missing-config: a Db load also needs a connection and a map.
  _load:
    client: Db
    table: orders

last_visit:
  _store:
    # unsupported-client: environment variables can only be read.
    client: Env

rates:
  _store:
    client: KVS
    key: rates
    # invalid-value: a TTL is a number of seconds.
    ttl: 10 minutes

holidays:
  _store:
    client: KVS
    key: holidays
    # unknown-property: it is called ttl.
    expires: 60

# unreachable-key: dots separate the segments of a path, so no path can refer to this key.
page.size: 25

# no-source: no default, store or load gives this key a value.
nickname:
