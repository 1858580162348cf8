-- Files as they were given. One that no import names is an upload that waits to be confirmed.
CREATE TABLE files (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    project_id  text NOT NULL REFERENCES projects,
    name        text NOT NULL,
    size        bigint NOT NULL,
    sha256      bytea NOT NULL,
    received_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX files_by_content ON files (project_id, sha256);

-- In parts, so that a download needs neither the whole file in memory nor a connection for its whole length.
CREATE TABLE file_parts (
    file_id bigint NOT NULL REFERENCES files ON DELETE CASCADE,
    number  integer NOT NULL,
    content bytea NOT NULL,
    PRIMARY KEY (file_id, number)
);

CREATE TABLE imports (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    file_id     bigint NOT NULL REFERENCES files,
    options     json NOT NULL,
    actor       text NOT NULL,
    imported_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    counts      json NOT NULL,
    report      json NOT NULL,
    voided_at   timestamptz,
    voided_by   text,
    void_reason text
);
CREATE INDEX imports_of_file ON imports (file_id);

-- A file is stored whole, so no more of it is on its way.
ALTER TABLE pending_checks ADD COLUMN from_file boolean NOT NULL DEFAULT false;

-- The import that brought the record first, if a message did not.
ALTER TABLE records ADD COLUMN import_id bigint;
CREATE INDEX records_of_import ON records (import_id) WHERE import_id IS NOT NULL;

-- Who else supplied a record that an import brought first. It stands for as long as any of them does.
CREATE TABLE repeats (
    anchor_key bigint NOT NULL,
    kind       text NOT NULL,
    time       timestamptz NOT NULL,
    digest     bytea NOT NULL,
    -- Null for a message.
    import_id  bigint
);
CREATE UNIQUE INDEX repeats_once ON repeats (anchor_key, kind, time, digest, coalesce(import_id, 0));
CREATE INDEX repeats_of_import ON repeats (import_id);

-- Set where the record went with its import. Such a void is lifted when the record is supplied anew.
ALTER TABLE voids ADD COLUMN import_id bigint;
CREATE INDEX voids_of_import ON voids (import_id) WHERE import_id IS NOT NULL;

CREATE TABLE lifted_voids (LIKE voids, lifted_at timestamptz NOT NULL DEFAULT now());
CREATE INDEX lifted_voids_of_anchor ON lifted_voids (anchor_key, kind);

-- What a device sent in its own format, so that a wrong mapping loses nothing.
CREATE TABLE vendor_payloads (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    project_id  text NOT NULL,
    device      text NOT NULL,
    received_at timestamptz NOT NULL,
    digest      bytea NOT NULL,
    payload     bytea NOT NULL,
    UNIQUE (project_id, digest)
);
CREATE INDEX vendor_payloads_of_device ON vendor_payloads (project_id, device, id);

-- `taken_in_at` is also set when the line's import is voided: either way it has left the list.
ALTER TABLE rejected
    ADD COLUMN import_id bigint,
    -- As in `rig.csv:17`.
    ADD COLUMN place text,
    -- The digest of the vendor's payload that a mapping made it from.
    ADD COLUMN made_from bytea;
CREATE INDEX rejected_of_import ON rejected (import_id) WHERE import_id IS NOT NULL;
CREATE INDEX rejected_messages ON rejected (project_id, id) WHERE taken_in_at IS NULL AND import_id IS NULL;

-- As before, and history is also held while a file is being imported, as the next of a series may take minutes.
CREATE OR REPLACE VIEW sendable_deliveries AS
    SELECT id, project_id, channel, lang, kind, alarm_id FROM deliveries
    WHERE is_owed AND due_at <= now()
      AND NOT EXISTS (SELECT FROM alarms WHERE id = alarm_id AND (withdrawn_at IS NOT NULL OR shelved_until IS NOT NULL))
      AND (
          kind <> 'history'
          OR project_id NOT IN (
              SELECT project_id FROM anchors JOIN anchor_states ON anchor_key = key
              WHERE backfilled_at > now() - interval '8 seconds'
                 OR key IN (SELECT anchor_key FROM pending_checks WHERE is_history(earliest))
              UNION ALL
              SELECT id FROM projects JOIN pg_locks ON objid = hashtext(id)::oid
              WHERE locktype = 'advisory' AND classid = 4
                AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))
          OR project_id IN (
              SELECT project_id FROM deliveries
              WHERE is_owed AND kind = 'history' AND due_at < now() - interval '15 minutes'
                AND alarm_id IN (SELECT id FROM alarms WHERE withdrawn_at IS NULL AND shelved_until IS NULL))
      );
