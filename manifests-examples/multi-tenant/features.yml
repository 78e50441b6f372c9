# What is switched on for this tenant.

# Features that are being rolled out. A change to the tenant's file takes effect within a minute.
flags:
  _store:
    client: KVS
    key: "tenant:${request.tenant}:flags"
    ttl: 60
  _load:
    client: File
    key: "data/flags/${request.tenant}.json"
    map:
      new_dashboard: new-dashboard
      bulk_export: bulk-export

  # The redesigned start page.
  new_dashboard: false
  # Downloading all projects as one archive.
  bulk_export: false

# Whether users may sign in through their company's identity provider. The plan decides.
single_sign_on:
  _state: { type: boolean }
  _load:
    client: State
    key: ${billing.plan.single_sign_on}
