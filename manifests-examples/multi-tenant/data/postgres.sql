-- Sets up PostgreSQL for the profile "servers". Run it once, as a superuser:
--   psql -h localhost -U postgres -f data/postgres.sql
\set ON_ERROR_STOP on

-- The service only ever reads.
CREATE USER app PASSWORD 'only-an-example';

CREATE DATABASE example_common;
\connect example_common
\ir common.sql
GRANT SELECT ON ALL TABLES IN SCHEMA public TO app;

CREATE DATABASE example_acme;
\connect example_acme
\ir acme.sql
GRANT SELECT ON ALL TABLES IN SCHEMA public TO app;

CREATE DATABASE example_globex;
\connect example_globex
\ir globex.sql
GRANT SELECT ON ALL TABLES IN SCHEMA public TO app;
