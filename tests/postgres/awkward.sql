-- A database with what makes a dump hard to read, and tokens hard to restore. Every value that must
-- not reach the copy has "secret" in it, in some letter case, or is in a column that a test names.
CREATE EXTENSION citext;
CREATE EXTENSION btree_gist;
CREATE SCHEMA "Back Office";
CREATE TYPE mood AS ENUM ('calm', 'it''s; complicated');
CREATE TYPE pair AS (label text, amount integer);
CREATE DOMAIN percent AS smallint CHECK (VALUE BETWEEN 0 AND 100);
CREATE DOMAIN zip AS text NOT NULL CHECK (VALUE ~ '^[1-9][[:digit:]]{4}$');

CREATE TABLE people (
  id serial PRIMARY KEY,
  name varchar(40) NOT NULL CHECK (length(btrim(name)) > 0),
  email text NOT NULL CHECK (email LIKE '%_@_%' AND email = lower(email)),
  login citext UNIQUE,
  handle text NOT NULL,
  code char(12),
  born date CHECK (born > '1900-01-01' AND born <= CURRENT_DATE),
  postcode zip,
  mood mood NOT NULL DEFAULT 'calm',
  status text NOT NULL DEFAULT 'open' CHECK (status IN ('open', 'closed')),
  score percent,
  balance money,
  photo bytea,
  api_key bytea NOT NULL UNIQUE,
  nicknames text[],
  lucky integer[],
  profile jsonb NOT NULL CHECK (jsonb_typeof(profile) = 'object'),
  history json[],
  note text,
  best pair,
  home point NOT NULL,
  last_ip inet,
  manager integer REFERENCES people CHECK (manager <> id),
  words tsvector NOT NULL,
  initial text GENERATED ALWAYS AS (left(name, 1)) STORED
);
CREATE UNIQUE INDEX ON people (lower(handle));
CREATE TRIGGER words BEFORE INSERT ON people
  FOR EACH ROW EXECUTE FUNCTION tsvector_update_trigger(words, 'pg_catalog.simple', name, note);
INSERT INTO people (name, email, login, handle, code, born, postcode, mood, status, score, balance,
                    photo, api_key, nicknames, lucky, profile, history, note, best, home, last_ip,
                    manager)
SELECT 'Zoë Secret' || chr(97 + i % 26), 'secret' || i || '@example.com', 'Secret' || i,
       chr(65 + i / 13 + 32 * (i % 2)) || chr(97 + i % 13), 'SECRET' || i,
       date '1950-03-01' + 61 * i, 10000 + 271 * i, (enum_range(NULL::mood))[1 + i % 2],
       (ARRAY['open', 'closed'])[1 + i % 2], i % 101, (i * 37.25 - 1500)::money,
       convert_to('secret' || i, 'UTF8'), sha256(i::text::bytea),
       ARRAY['Secret ' || i, NULL, 'a "secret", {or} \ two', ''], ARRAY[[i, 2 * i], [7, NULL]],
       jsonb_build_object('alias', E'Secret\t"' || i || E'"\\', 'phones',
                          jsonb_build_array('+44 7700 900' || 100 + i), 'visits', i),
       ARRAY[json_build_object('by', 'Secret, "' || i || '"')],
       (ARRAY[E'secret\nline\r\ttab\b\\ ' || i, '\N', '', NULL, E'\\.\nsecret'])[1 + i % 5],
       ROW('secret', i)::pair, point(i, 0.5), '10.1.2.0'::inet + i, nullif(i / 2, 0)
FROM generate_series(1, 200) i;
UPDATE people SET nicknames = '[0:1]={secret,"NULL"}' WHERE id = 7;
UPDATE people SET nicknames = '{}', login = NULL WHERE id = 8;

CREATE TABLE "Back Office"."Odd; ""name" (
  "a, b" text,
  "ID" bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  person smallint NOT NULL REFERENCES people,
  login citext REFERENCES people (login),
  "select" uuid NOT NULL UNIQUE DEFAULT gen_random_uuid()
);
INSERT INTO "Back Office"."Odd; ""name" ("a, b", person, login, "select")
SELECT 'secret, ' || i, 10 + i, 'SECRET' || 10 + i, md5(i::text)::uuid FROM generate_series(1, 50) i;
CREATE TABLE "People" (name text);
INSERT INTO "People" VALUES ('Another Secret');
CREATE TABLE nothing ();
INSERT INTO nothing SELECT FROM generate_series(1, 2);
CREATE TABLE unused (id serial PRIMARY KEY, email text);
CREATE TABLE typed OF pair;
INSERT INTO typed VALUES ('Typed Secret', 12);

CREATE SEQUENCE ticket_numbers MAXVALUE 99999;
CREATE TABLE stays (
  id smallserial PRIMARY KEY,
  ticket integer NOT NULL UNIQUE DEFAULT nextval('ticket_numbers'),
  person integer NOT NULL REFERENCES people,
  arrives date NOT NULL,
  leaves date CHECK (leaves IS NULL OR leaves > arrives),
  expires timestamptz NOT NULL,
  founded date,
  reference text NOT NULL CHECK (reference ~ '^ST-[A-F]{2}\d{4}$'),
  nights integer NOT NULL CHECK (nights > 0),
  rate numeric(5, 2) NOT NULL CHECK (rate >= 0.5 AND rate <= 450),
  discount numeric(5, 2) CHECK (discount <= rate),
  total numeric(8, 2) GENERATED ALWAYS AS (nights * rate) STORED,
  ratio double precision,
  room integer NOT NULL,
  during tstzrange NOT NULL,
  deleted timestamp,
  EXCLUDE USING gist (room WITH =, during WITH &&)
);
CREATE UNIQUE INDEX ON stays (person) WHERE deleted IS NULL;
INSERT INTO stays (person, arrives, leaves, expires, founded, reference, nights, rate, discount,
                   ratio, room, during, deleted)
SELECT 1 + i % 100, date '2021-01-01' + 3 * i, date '2021-01-02' + 3 * i + nullif(i % 9, 8),
       CASE WHEN i % 10 = 0 THEN 'infinity' ELSE '2030-01-01 10:00:00.25+00'::timestamptz + i * interval '7 hours' END,
       CASE WHEN i = 5 THEN '0044-03-15 BC' ELSE date '1800-01-01' + i END,
       'ST-' || chr(65 + i % 6) || 'B' || 1000 + i, 1 + i % 14, 0.5 + 2.25 * i, 0.25,
       CASE WHEN i = 3 THEN 'NaN' ELSE i / 8.0 END, i % 7,
       tstzrange('2021-01-01'::timestamptz + i * interval '1 day', '2021-01-02'::timestamptz + i * interval '1 day'),
       CASE WHEN i > 100 THEN timestamp '2023-05-01 08:00:00' + i * interval '1 hour' END
FROM generate_series(1, 150) i;

CREATE TABLE events (
  id bigserial,
  person integer REFERENCES people,
  happened timestamptz NOT NULL,
  region text NOT NULL,
  detail text,
  PRIMARY KEY (id, happened, region)
) PARTITION BY RANGE (happened);
CREATE TABLE events_2022 PARTITION OF events FOR VALUES FROM ('2022-01-01') TO ('2023-01-01')
  PARTITION BY LIST (region);
CREATE TABLE events_2022_north PARTITION OF events_2022 FOR VALUES IN ('north');
CREATE TABLE events_2022_other PARTITION OF events_2022 DEFAULT;
CREATE TABLE "Back Office".events_later (
  detail text, region text NOT NULL, happened timestamptz NOT NULL, person integer, id bigint NOT NULL
);
ALTER TABLE events ATTACH PARTITION "Back Office".events_later FOR VALUES FROM ('2023-01-01') TO (MAXVALUE);
INSERT INTO events (person, happened, region, detail)
SELECT i, '2022-06-01'::timestamptz + i * interval '3 days', (ARRAY['north', 'south'])[1 + i % 2],
       'Secret event ' || i
FROM generate_series(1, 120) i;

CREATE TABLE contacts (id serial PRIMARY KEY, name text NOT NULL);
CREATE TABLE old_contacts () INHERITS (contacts);
CREATE TABLE suppliers (email text, CHECK (id < 5000)) INHERITS (contacts);
INSERT INTO contacts (name) VALUES ('Secret Contact');
INSERT INTO old_contacts (name) VALUES ('Secret Contact');
INSERT INTO suppliers (name, email) VALUES ('Secret Supplier', 'secret@example.org');

CREATE MATERIALIZED VIEW names AS SELECT name, count(*) FROM people GROUP BY name;
CREATE VIEW staff AS SELECT id FROM people WHERE postcode = '10271';
COMMENT ON TABLE people IS E'Load it so:\nCOPY people (name) FROM stdin;\nsomebody''s\n\\.\n/* or not';
CREATE FUNCTION misleading() RETURNS text LANGUAGE sql AS $body$
SELECT $$
COPY public.people (name) FROM stdin;
\.
INSERT INTO people VALUES ('
$$ $body$;
CREATE PROCEDURE add_contact(x text) LANGUAGE sql BEGIN ATOMIC
  INSERT INTO contacts (name) VALUES (CASE WHEN x = '' THEN 'nobody' ELSE x END);
  INSERT INTO "People" VALUES (x);
END;
CREATE RULE twice AS ON INSERT TO typed DO ALSO (INSERT INTO "People" VALUES ('a'); INSERT INTO "People" VALUES ('b'));
