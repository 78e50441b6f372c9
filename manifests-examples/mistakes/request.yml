# Nothing is wrong here: the other files refer to these keys.

user_id:
  _state: { type: integer }
  _store:
    client: InMemory
    key: user_id

browser:
  language: en
  time_zone: UTC
