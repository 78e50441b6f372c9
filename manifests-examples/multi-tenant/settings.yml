# What differs between deployments. The defaults suit the SQLite scripts in data/.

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
  # The server's address. SQLite passes over it, as over the port and the account.
  host: localhost
  # The server's TCP port.
  port: 5432
  # The service's account on the server.
  username: app
  # That account's password. Its name makes it a secret.
  password: only-an-example
  # What this deployment puts before the name of each database.
  name_prefix: data/
  # What it puts after the name.
  name_suffix: .sql
