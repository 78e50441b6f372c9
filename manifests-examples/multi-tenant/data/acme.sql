-- The database of the tenant "acme".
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
  (1, 'Design', 'Europe/Lisbon'),
  (2, 'Support', NULL);

INSERT INTO users (id, full_name, email, phone, role, team_id, locale) VALUES
  (1, 'Marta Silva', 'marta@acme.example', '+1 202 555 0141', 'admin', 1, 'pt'),
  (2, 'Tom Okafor', 'tom@acme.example', '+1 202 555 0178', 'member', 2, NULL);

CREATE TABLE roles (
  id   INTEGER PRIMARY KEY,
  name VARCHAR(40) NOT NULL
);

CREATE TABLE user_roles (
  user_id INTEGER NOT NULL REFERENCES users (id),
  role_id INTEGER NOT NULL REFERENCES roles (id),
  PRIMARY KEY (user_id, role_id)
);

CREATE TABLE role_permissions (
  role_id    INTEGER NOT NULL REFERENCES roles (id),
  permission VARCHAR(40) NOT NULL,
  PRIMARY KEY (role_id, permission)
);

CREATE VIEW user_permissions AS
  SELECT DISTINCT user_id, permission FROM user_roles JOIN role_permissions USING (role_id);

INSERT INTO roles (id, name) VALUES (1, 'owner'), (2, 'analyst');

INSERT INTO user_roles (user_id, role_id) VALUES (1, 1), (1, 2);

INSERT INTO role_permissions (role_id, permission) VALUES
  (1, 'billing.manage'),
  (1, 'reports.read'),
  (2, 'reports.read'),
  (2, 'reports.write');
