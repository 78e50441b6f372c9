version: 1
tests:
  - name: a second request is served from the cache until the record expires
    steps:
      - { get: session.user.name, value: Marta Silva, calls: { Db: 2 } }
      - reset
      - { get: session.user.name, value: Marta Silva, calls: { Db: 0 } }
      - advance: 600
      - reset
      - { get: session.user.name, value: Marta Silva, calls: { Db: 1 } }

  - name: users with the same id in two tenants do not share a record
    steps:
      - { get: session.user.name, value: Marta Silva }
      - reset: { inputs: { request.tenant: globex } }
      - { get: session.user.name, value: Jonas Weber }

  - name: a user without a locale gets the tenant's
    given:
      loads:
        session.tenant: { database_name: acme, locale: pt }
        session.user: { full_name: Noor, locale: null }
    steps:
      - { get: session.user.locale, value: pt }

  - name: a database outage is an error, and not a default
    given: { down: [Db] }
    steps:
      - { get: session.tenant.locale, error: LoadFailed, cause: ClientError }

  - name: a cache outage only costs queries
    given: { down: [KVS] }
    steps:
      - { get: session.user.name, value: Marta Silva }
