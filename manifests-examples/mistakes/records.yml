# Stores and maps that are well formed, but would misbehave in production.

cart:
  _store:
    client: KVS
    # shared-store-key: the load depends on the user but the cache key does not, so everyone would see the first user's cart.
    key: cart
  _load:
    client: HTTP
    url: "https://shop.example/carts/${request.user_id}"

profile:
  _store:
    client: KVS
    key: "profile:${request.user_id}"
  _load:
    client: File
    key: "profiles/${request.user_id}.json"
    map:
      name: name
      # undeclared-map-target: no such key is declared below.
      picture: picture_url
  name:
  # unmapped-key: the map does not include this key, so it has a value only after a set.
  biography:

theme:
  _store:
    client: KVS
    # store-key-collision: each of these two keys overwrites the other.
    key: "preferences:${request.user_id}"

font_size:
  _store:
    client: KVS
    # store-key-collision: the second of the two keys.
    key: "preferences:${request.user_id}"

# An ignore comment suppresses a diagnostic.
filled_by_tests: # context-engine: ignore[no-source]
