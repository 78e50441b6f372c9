-- The database that all tenants share. These scripts use only SQL that SQLite, PostgreSQL and MariaDB all accept.
CREATE TABLE tenants (
  id            INTEGER PRIMARY KEY,
  slug          VARCHAR(40) NOT NULL UNIQUE,
  display_name  VARCHAR(100) NOT NULL,
  plan_code     VARCHAR(20) NOT NULL,
  database_name VARCHAR(60) NOT NULL,
  locale        VARCHAR(10)
);

INSERT INTO tenants (id, slug, display_name, plan_code, database_name, locale) VALUES
  (1, 'acme', 'Acme Tools', 'business', 'acme', NULL),
  (2, 'globex', 'Globex Freight', 'starter', 'globex', 'de');
