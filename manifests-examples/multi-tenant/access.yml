# What the signed-in user may do.

# The ids of the user's roles, from the join table.
role_ids:
  _load:
    client: Db
    connection: ${connections.tenant}
    table: user_roles
    where: "user_id = ${request.user_id}"
    many: true
    pick: role_id

# The user's roles, cached for a minute. A user without roles gets an empty list.
roles:
  _store:
    client: KVS
    key: "tenant:${request.tenant}:roles:${request.user_id}"
    ttl: 60
  _load:
    client: Db
    connection: ${connections.tenant}
    table: roles
    where: "id IN (${role_ids}) ORDER BY name"
    many: true
    map:
      id: id
      name: name

# All that those roles allow. The join is in the view user_permissions.
permissions:
  _state:
    enum: [billing.manage, reports.read, reports.write]
  _store:
    client: KVS
    key: "tenant:${request.tenant}:permissions:${request.user_id}"
    ttl: 60
  _load:
    client: Db
    connection: ${connections.tenant}
    table: user_permissions
    where: "user_id = ${request.user_id} ORDER BY permission"
    many: true
    pick: permission
