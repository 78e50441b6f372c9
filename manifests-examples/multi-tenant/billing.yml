# What the tenant pays for.

# The tenant's plan, from the price list that ships with the service.
plan:
  _load:
    client: File
    key: "data/plans/${session.tenant.plan}.json"
    map:
      title: title
      monthly_price: price.monthly
      limits.seats: seats
      limits.projects: projects
      single_sign_on: sso

  # The plan's name on invoices.
  title:
    _state: { type: string }
  # The price of one seat, in euros.
  monthly_price:
    _state: { type: float }
  # How much the plan allows.
  limits:
    # The maximum number of active users.
    seats:
      _state: { type: integer }
    # The maximum number of open projects.
    projects:
      _state: { type: integer }
  # Whether the plan includes single sign-on.
  single_sign_on:
    _state: { type: boolean }
