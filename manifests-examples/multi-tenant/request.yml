# The request inputs, which the application supplies. Every other key is derived from these two.

# The tenant's short name, taken from the host: "acme" for acme.example.com.
tenant:
  _state: { type: string }
  _store:
    client: InMemory
    key: request.tenant

# The id of the signed-in user. Ids are unique only within a tenant.
user_id:
  _state: { type: integer }
  _store:
    client: InMemory
    key: request.user_id
