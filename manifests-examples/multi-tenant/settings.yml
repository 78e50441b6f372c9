# Deployment settings. The defaults are for the SQLite scripts in data/.

# The database server, from environment variables.
db:
  _load:
    client: Env
    map:
      driver: DB_DRIVER
      host: DB_HOST
      port: DB_PORT
      username: DB_USERNAME
      password: DB_PASSWORD
      name_prefix: DB_NAME_PREFIX
      name_suffix: DB_NAME_SUFFIX

  # postgres, mysql or sqlite.
  driver: sqlite
  # The server's host name. SQLite ignores the host, the port and the account.
  host: localhost
  # The server's TCP port.
  port: 5432
  # The service's account on the server.
  username: app
  # That account's password. Its name makes it a secret.
  password: only-an-example # context-engine: ignore[hardcoded-secret]
  # The prefix of each database name.
  name_prefix: data/
  # The suffix of each database name.
  name_suffix: .sql
