-- The tables that sources.yml is checked against.
CREATE TABLE users (id INTEGER PRIMARY KEY, full_name TEXT NOT NULL, city TEXT);
