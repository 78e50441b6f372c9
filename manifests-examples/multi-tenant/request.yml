# What the application knows when a request arrives. Every other key follows from these two.

# The tenant's short name, taken from the host: "acme" for acme.example.com.
tenant:
  _state: { type: string }
  _store:
    client: InMemory
    key: request.tenant

# Who has signed in. Each tenant numbers its own users.
user_id:
  _state: { type: integer }
  _store:
    client: InMemory
    key: request.user_id
