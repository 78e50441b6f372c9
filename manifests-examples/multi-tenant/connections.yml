# The common database lists the tenants. Each tenant's row has the name of the database that contains its users.

# The database that all tenants share.
common:
  driver: ${settings.db.driver}
  host: ${settings.db.host}
  port: ${settings.db.port}
  username: ${settings.db.username}
  password: ${settings.db.password}
  database: "${settings.db.name_prefix}common${settings.db.name_suffix}"

# The database of this request's tenant.
tenant:
  driver: ${settings.db.driver}
  host: ${settings.db.host}
  port: ${settings.db.port}
  username: ${settings.db.username}
  password: ${settings.db.password}
  database: "${settings.db.name_prefix}${session.tenant.database}${settings.db.name_suffix}"
