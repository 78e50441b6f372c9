# Loads that do not match their database or their files.

user:
  _load:
    client: Db
    connection: sqlite:shop.sql
    table: users
    where: id = ${request.user_id}
    map:
      # unknown-column: the column is called full_name.
      name: fullname
  name:

  address:
    _load:
      # unknown-table: the table is called users.
      table: userz
      map: { city: city }
    city:

  home:
    _load:
      # invalid-where: nothing follows the AND.
      where: id = ${request.user_id} AND
      map: { city: city }
    city:

  neighbour:
    _load:
      # ambiguous-row: many users live in one city, and any of them may be returned.
      where: city = 'Porto'
      map: { name: full_name }
    name:

terms:
  _load:
    client: File
    # missing-file: there is no such file.
    key: terms.json
