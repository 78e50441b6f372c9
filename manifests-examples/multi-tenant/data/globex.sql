-- The database of the tenant "globex".
CREATE TABLE teams (
  id        INTEGER PRIMARY KEY,
  name      VARCHAR(100) NOT NULL,
  time_zone VARCHAR(60)
);

CREATE TABLE users (
  id        INTEGER PRIMARY KEY,
  full_name VARCHAR(100) NOT NULL,
  email     VARCHAR(200) NOT NULL,
  phone     VARCHAR(30),
  role      VARCHAR(20) NOT NULL,
  team_id   INTEGER NOT NULL REFERENCES teams (id),
  locale    VARCHAR(10)
);

INSERT INTO teams (id, name, time_zone) VALUES
  (1, 'Dispatch', 'Europe/Berlin');

INSERT INTO users (id, full_name, email, phone, role, team_id, locale) VALUES
  (1, 'Jonas Weber', 'jonas@globex.example', '+1 202 555 0109', 'admin', 1, NULL);
