# The tenant, the user and the user's team for this request.

# The customer that this request is for, cached for an hour.
tenant:
  _store:
    client: KVS
    key: "tenant:${request.tenant}"
    ttl: 3600
  _load:
    client: Db
    connection: ${connections.common}
    table: tenants
    where: "slug = ${request.tenant}"
    map:
      id: id
      name: display_name
      plan: plan_code
      database: database_name
      locale: locale

  # The tenant's id in the common database.
  id:
    _state: { type: integer }
  # The company's name, as pages show it.
  name:
    _state: { type: string }
  # The code of the tenant's plan.
  plan:
    _state: { type: string }
  # The name of the tenant's database.
  database:
    _state: { type: string }
  # The default language of the tenant's users.
  locale: en

# The signed-in user, cached for ten minutes. The cache key includes the tenant, because each tenant has a user 1.
user:
  _store:
    client: KVS
    key: "tenant:${request.tenant}:user:${request.user_id}"
    ttl: 600
  _load:
    client: Db
    connection: ${connections.tenant}
    table: users
    where: "id = ${request.user_id}"
    map:
      name: full_name
      email: email
      phone: phone
      role: role
      team_id: team_id
      locale: locale

  # The user's full name.
  name:
    _state: { type: string }
  # Where notifications go.
  email:
    _state: { type: string }
  # The number that receives sign-in codes.
  phone: # context-engine: ignore[secret-in-store]
    _state: { type: string, secret: true }
  # admin or member.
  role:
    _state: { type: string }
  # The team that the user works in.
  team_id:
    _state: { type: integer }
  # The user's language. Defaults to the tenant's.
  locale: ${session.tenant.locale}
  # The From line of mail that the user sends.
  sender: "${name} <${email}>"

# The user's team. Its members share one record.
team:
  _store:
    client: KVS
    key: "tenant:${request.tenant}:team:${session.user.team_id}"
    ttl: 600
  _load:
    client: Db
    connection: ${connections.tenant}
    table: teams
    where: "id = ${session.user.team_id}"
    map:
      name: name
      time_zone: time_zone

  # The team's name.
  name:
    _state: { type: string }
  # The IANA time zone of the team's reports.
  time_zone: UTC

# The line at the top of each page.
greeting: "Hello ${session.user.name}, welcome to ${session.tenant.name}"
