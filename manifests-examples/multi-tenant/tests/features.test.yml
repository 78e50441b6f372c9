version: 1
tests:
  - name: flags are off for a tenant without a file
    given:
      files: { data/flags/acme.json: null }
    steps:
      - { get: features.flags.new_dashboard, value: false }
      - { get: features.flags.bulk_export, value: false }
      - stores: { kvs: { "tenant:acme:flags": null } }

  - name: a flag that was set wins over the file
    given:
      files: { data/flags/acme.json: { new-dashboard: false, bulk-export: true } }
    steps:
      - { set: features.flags.new_dashboard, value: true }
      - reset
      - { get: features.flags, value: { new_dashboard: true, bulk_export: true } }

  - name: single sign-on follows the plan
    given:
      loads: { billing.plan: { sso: true } }
    steps:
      - { get: features.single_sign_on, value: true }
