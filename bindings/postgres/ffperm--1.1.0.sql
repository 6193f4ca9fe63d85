-- The extension's objects. docs/postgres.md describes them.
-- Once released, this file never changes: a later version adds ffperm--OLD--NEW.sql.
\echo Use "CREATE EXTENSION ffperm" to load this file. \quit

-- The schema may have been there before, and its owner could put other functions beside these.
DO $$
BEGIN
  IF NOT (SELECT r.rolsuper
          FROM pg_catalog.pg_namespace n JOIN pg_catalog.pg_roles r ON r.oid = n.nspowner
          WHERE n.nspname = 'ffperm') THEN
    RAISE insufficient_privilege USING MESSAGE = 'the schema ffperm must belong to a superuser';
  END IF;
END $$;
GRANT USAGE ON SCHEMA ffperm TO PUBLIC;

-- ---- Secrets and rights -------------------------------------------------------------------------

-- access.c reads both tables by column number.
CREATE TABLE ffperm.secrets (
  name text COLLATE "C" PRIMARY KEY,
  path text NOT NULL,
  fingerprint text NOT NULL
);

CREATE TABLE ffperm.rights (
  secret text COLLATE "C" REFERENCES ffperm.secrets ON DELETE CASCADE,
  role regrole, -- follows a rename, and is dumped as a name
  action text CHECK (action IN ('encrypt', 'decrypt', 'nextval')),
  PRIMARY KEY (secret, role, action)
);

SELECT pg_catalog.pg_extension_config_dump('ffperm.secrets', '');
-- A dropped role would be dumped as its number, which may be another role's after a restore.
SELECT pg_catalog.pg_extension_config_dump(
  'ffperm.rights', 'WHERE role::pg_catalog.oid IN (SELECT oid FROM pg_catalog.pg_roles)');

-- Table privileges are not enough: pg_write_all_data and default privileges would give them away.
CREATE FUNCTION ffperm._require_superuser() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  IF NOT (SELECT rolsuper FROM pg_roles WHERE rolname = current_user) THEN
    RAISE insufficient_privilege USING MESSAGE = 'only a superuser may change secrets and rights';
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER superuser_only BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON ffperm.secrets
  EXECUTE FUNCTION ffperm._require_superuser();
CREATE TRIGGER superuser_only BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON ffperm.rights
  EXECUTE FUNCTION ffperm._require_superuser();

CREATE FUNCTION ffperm._fingerprint(path text) RETURNS text
LANGUAGE c VOLATILE STRICT AS 'MODULE_PATHNAME', 'ffperm_fingerprint';

-- Gives the fingerprint. For a name that exists, the same secret may move to another path.
CREATE FUNCTION ffperm.add_secret(name text, path text) RETURNS text
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  print text := ffperm._fingerprint(path);
BEGIN
  INSERT INTO ffperm.secrets AS known VALUES (add_secret.name, add_secret.path, print)
  ON CONFLICT ON CONSTRAINT secrets_pkey DO UPDATE SET path = excluded.path
  WHERE known.fingerprint = excluded.fingerprint;
  IF NOT FOUND THEN
    RAISE duplicate_object USING MESSAGE = 'that name belongs to another secret',
      HINT = 'Add this one under a new name, and move the tokens with ffperm.rekey.';
  END IF;
  RETURN print;
END $$;

CREATE FUNCTION ffperm.drop_secret(name text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  DELETE FROM ffperm.secrets s WHERE s.name = drop_secret.name;
  IF NOT FOUND THEN
    RAISE undefined_object USING MESSAGE = 'there is no secret of that name';
  END IF;
END $$;

-- Refuses a mistyped right, so that a `deny` cannot miss in silence.
CREATE FUNCTION ffperm._require_right(secret text, role regrole, action text) RETURNS void
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  IF NOT EXISTS (SELECT FROM ffperm.secrets WHERE name = secret) THEN
    RAISE undefined_object USING MESSAGE = 'there is no secret of that name';
  ELSIF NOT EXISTS (SELECT FROM pg_roles WHERE oid = role) THEN
    RAISE undefined_object USING MESSAGE = 'there is no such role';
  ELSIF (action IN ('encrypt', 'decrypt', 'nextval')) IS NOT TRUE THEN
    RAISE invalid_parameter_value USING MESSAGE = 'the action must be encrypt, decrypt or nextval';
  END IF;
END $$;

CREATE FUNCTION ffperm.allow(secret text, role regrole, action text) RETURNS void
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$
  SELECT ffperm._require_right($1, $2, $3);
  INSERT INTO ffperm.rights VALUES ($1, $2, $3) ON CONFLICT DO NOTHING;
$$;

CREATE FUNCTION ffperm.deny(secret text, role regrole, action text) RETURNS void
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$
  SELECT ffperm._require_right($1, $2, $3);
  DELETE FROM ffperm.rights r WHERE (r.secret, r.role, r.action) = ($1, $2, $3);
$$;

REVOKE ALL ON FUNCTION ffperm._require_superuser, ffperm._fingerprint, ffperm._require_right,
  ffperm.add_secret, ffperm.drop_secret, ffperm.allow, ffperm.deny FROM PUBLIC;

-- ---- Converting ---------------------------------------------------------------------------------
--
-- These are STABLE, since they read the tables above and a file. IMMUTABLE would also let a cached
-- plan keep a result after `deny`. They are not STRICT, or a NULL tweak would erase its value.
-- functions.c reads the arguments by position.

DO $$
DECLARE
  type text;
  options text := $o$tweak text DEFAULT '', m bigint DEFAULT 1, missing text[] DEFAULT '{}',
                     errors text DEFAULT 'raise'$o$;
  template text := $t$CREATE FUNCTION ffperm.%1$I(value %2$s, format text, secret text, %4$s)
                      RETURNS %3$s LANGUAGE c STABLE PARALLEL SAFE COST 50
                      AS 'MODULE_PATHNAME', 'ffperm_%1$s'$t$;
BEGIN
  FOREACH type IN ARRAY ARRAY['text', 'smallint', 'integer', 'bigint', 'numeric', 'date',
                              'timestamp', 'timestamptz', 'uuid', 'inet', 'macaddr'] LOOP
    EXECUTE format(template, 'encrypt', type, type, options);
    EXECUTE format(template, 'decrypt', type, type, options);
    EXECUTE format(template, 'rekey', type, type, 'to_secret text, ' || options ||
                   ', to_format text DEFAULT NULL, to_tweak text DEFAULT NULL');
  END LOOP;
  EXECUTE format(template, 'to_code', 'bigint', 'text', options);
  EXECUTE format(template, 'from_code', 'text', 'bigint', options);
END $$;

CREATE FUNCTION ffperm.nextval(sequence regclass, secret text, tweak text DEFAULT '') RETURNS bigint
LANGUAGE c VOLATILE PARALLEL UNSAFE COST 50 AS 'MODULE_PATHNAME', 'ffperm_nextval';
