-- From 1.1.0 to 1.2.0. CREATE EXTENSION runs it too. Once released, this file never changes.
\echo Use "ALTER EXTENSION ffperm UPDATE" to load this file. \quit

-- ---- Only a superuser changes secrets and rights ------------------------------------------------

-- Default privileges may have let other roles write here, or add triggers and functions that a
-- superuser would run. They keep what they need to read. 1.1.0's own triggers go too, since a role
-- may have replaced them.
DO $$
DECLARE
  statement text;
BEGIN
  FOR statement IN
    SELECT format('REVOKE %s ON %s FROM %s CASCADE', privilege_type, object,
                  CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END)
    FROM (SELECT 'TABLE ' || oid::regclass, relowner, relacl FROM pg_class
          WHERE oid IN ('ffperm.secrets'::regclass, 'ffperm.rights'::regclass)
          UNION ALL
          SELECT 'SCHEMA ffperm', nspowner, nspacl FROM pg_namespace WHERE nspname = 'ffperm'
         ) objects (object, owner, acl), aclexplode(acl)
    WHERE grantee <> owner AND privilege_type NOT IN ('SELECT', 'USAGE')
    UNION ALL
    SELECT format('DROP TRIGGER %I ON %s', tgname, tgrelid::regclass)
    FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid JOIN pg_roles ON pg_roles.oid = proowner
    WHERE tgrelid IN ('ffperm.secrets'::regclass, 'ffperm.rights'::regclass)
      AND (tgname = 'superuser_only' OR NOT rolsuper)
  LOOP
    EXECUTE statement;
  END LOOP;
END $$;
DROP FUNCTION ffperm._require_superuser CASCADE;

-- pg_write_all_data needs no grant. No setting and no privilege gets a row past a CHECK constraint.
CREATE FUNCTION ffperm._require_superuser() RETURNS boolean
LANGUAGE c VOLATILE AS 'MODULE_PATHNAME', 'ffperm_require_superuser';
ALTER TABLE ffperm.secrets ADD CONSTRAINT superuser_only CHECK (ffperm._require_superuser());
ALTER TABLE ffperm.rights ADD CONSTRAINT superuser_only CHECK (ffperm._require_superuser());

-- This refuses the same roles' deletions, and makes every connection read the tables again.
CREATE FUNCTION ffperm._before_change() RETURNS trigger
LANGUAGE c AS 'MODULE_PATHNAME', 'ffperm_before_change';
CREATE TRIGGER before_change BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON ffperm.secrets
  EXECUTE FUNCTION ffperm._before_change();
CREATE TRIGGER before_change BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON ffperm.rights
  EXECUTE FUNCTION ffperm._before_change();
ALTER TABLE ffperm.secrets ENABLE ALWAYS TRIGGER before_change;
ALTER TABLE ffperm.rights ENABLE ALWAYS TRIGGER before_change;

REVOKE ALL ON FUNCTION ffperm._require_superuser, ffperm._before_change FROM PUBLIC;

-- ---- Dumps --------------------------------------------------------------------------------------

-- So that a database's owner can dump it. The tables hold names, paths and fingerprints.
GRANT SELECT ON ffperm.secrets, ffperm.rights TO pg_database_owner;

-- A parallel restore loads the two tables in any order, so the functions below do the work of this
-- foreign key.
ALTER TABLE ffperm.rights DROP CONSTRAINT rights_secret_fkey;

-- Gives the fingerprint. For a name that exists, the same secret may move to another path.
CREATE OR REPLACE FUNCTION ffperm.add_secret(name text, path text) RETURNS text
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  print text := ffperm._fingerprint(path);
BEGIN
  -- A new secret starts with no rights, however the last one of its name was removed.
  DELETE FROM ffperm.rights r WHERE r.secret = add_secret.name
  AND NOT EXISTS (SELECT FROM ffperm.secrets s WHERE s.name = r.secret);
  INSERT INTO ffperm.secrets AS known VALUES (add_secret.name, add_secret.path, print)
  ON CONFLICT ON CONSTRAINT secrets_pkey DO UPDATE SET path = excluded.path
  WHERE known.fingerprint = excluded.fingerprint;
  IF NOT FOUND THEN
    RAISE duplicate_object USING MESSAGE = 'that name belongs to another secret',
      HINT = 'Add this one under a new name, and move the tokens with ffperm.rekey.';
  END IF;
  RETURN print;
END $$;

CREATE OR REPLACE FUNCTION ffperm.drop_secret(name text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  DELETE FROM ffperm.secrets s WHERE s.name = drop_secret.name;
  IF NOT FOUND THEN
    RAISE undefined_object USING MESSAGE = 'there is no secret of that name';
  END IF;
  DELETE FROM ffperm.rights r WHERE r.secret = drop_secret.name;
END $$;

-- ---- Converting ---------------------------------------------------------------------------------

-- The same functions as for 1.1.0's types.
DO $$
DECLARE
  type text;
  options text := $o$tweak text DEFAULT '', m bigint DEFAULT 1, missing text[] DEFAULT '{}',
                     errors text DEFAULT 'raise'$o$;
  template text := $t$CREATE FUNCTION ffperm.%1$I(value %2$s, format text, secret text, %3$s)
                      RETURNS %2$s LANGUAGE c STABLE PARALLEL SAFE COST 50
                      AS 'MODULE_PATHNAME', 'ffperm_%1$s'$t$;
BEGIN
  FOREACH type IN ARRAY ARRAY['real', 'double precision'] LOOP
    EXECUTE format(template, 'encrypt', type, options);
    EXECUTE format(template, 'decrypt', type, options);
    EXECUTE format(template, 'rekey', type, 'to_secret text, ' || options ||
                   ', to_format text DEFAULT NULL, to_tweak text DEFAULT NULL');
  END LOOP;
END $$;

-- literals.c says why rekey needs this.
CREATE FUNCTION ffperm._plan_rekey(internal) RETURNS internal
LANGUAGE c STRICT AS 'MODULE_PATHNAME', 'ffperm_plan_rekey';

DO $$
DECLARE
  rekey regprocedure;
BEGIN
  FOR rekey IN SELECT oid FROM pg_proc
               WHERE pronamespace = 'ffperm'::regnamespace AND prosrc = 'ffperm_rekey' LOOP
    EXECUTE format('ALTER FUNCTION %s SUPPORT ffperm._plan_rekey', rekey);
  END LOOP;
END $$;
