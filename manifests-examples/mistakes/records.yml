# Stores and maps that are well formed, but would misbehave in production.

cart:
  _store:
    client: KVS
    # shared-store-key: the load depends on the user but the cache key does not, so everyone would see the first user's cart.
    key: cart
    ttl: 600
  _load:
    client: HTTP
    url: "https://shop.example/carts/${request.user_id}"

profile:
  # missing-ttl: a change to the file would never be seen.
  _store:
    client: KVS
    key: "profile:${request.user_id}"
  _load:
    client: File
    key: "profile-${request.user_id}.json"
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
    # store-key-collision: this key and `font_size` overwrite each other.
    key: "preferences:${request.user_id}"

font_size:
  _store:
    client: KVS
    # store-key-collision: the second key of the pair.
    key: "preferences:${request.user_id}"

team_id:
  _load: { client: InMemory, key: team }

user_note:
  # store-key-overlap: user 1 and team 1 would share a note.
  _store: { client: KVS, key: "note:${request.user_id}" }

team_note:
  # store-key-overlap: the second key of the pair.
  _store: { client: KVS, key: "note:${team_id}" }

draft:
  # ambiguous-store-key: team 11 with user 2 is team 1 with user 12.
  _store: { client: KVS, key: "draft:${team_id}${request.user_id}" }

wishlist:
  # missing-dollar: this is literal text, so all users would share one wishlist.
  _store: { client: KVS, key: "wishlist:{request.user_id}" }

# secret-in-store: anyone who can read Redis could read it.
refresh_token:
  _store: { client: KVS, key: "refresh:${request.user_id}" }

# hardcoded-secret: anyone who can read this file can read it.
api_key: only-an-example

# lossy-scalar: this is the number 1234.
postcode: 01234

# An ignore comment suppresses a diagnostic.
filled_by_tests: # context-engine: ignore[no-source]
