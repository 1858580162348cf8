-- What users gave us ------------------------------------------------------------------------------

CREATE TABLE installation (
    id              uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    ingest_alive_at timestamptz
);
INSERT INTO installation DEFAULT VALUES;

CREATE TABLE projects (
    id      text PRIMARY KEY,
    version integer NOT NULL
);

CREATE TABLE project_versions (
    project_id text NOT NULL REFERENCES projects,
    version    integer NOT NULL,
    applied_at timestamptz NOT NULL DEFAULT now(),
    spec       json NOT NULL,
    PRIMARY KEY (project_id, version)
);

CREATE TABLE anchors (
    key        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    project_id text NOT NULL REFERENCES projects,
    id         text NOT NULL,
    position   integer NOT NULL,
    -- Its design, cell and standard, so that checking one anchor does not read the whole project.
    basis      json NOT NULL,
    UNIQUE (project_id, id)
);

-- Rows are only ever added. On TimescaleDB this is a hypertable, so its key includes the time.
CREATE TABLE records (
    anchor_key  bigint NOT NULL,
    time        timestamptz NOT NULL,
    received_at timestamptz NOT NULL DEFAULT now(),
    kind        text NOT NULL,
    digest      bytea NOT NULL,
    device      text,
    -- Every field but kind, anchor and time, with sorted keys.
    body        json NOT NULL,
    PRIMARY KEY (anchor_key, kind, time, digest)
);

CREATE TABLE rejected (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- No reference: a site's own broker can pass on records for a project that is not applied yet.
    project_id  text NOT NULL,
    device      text,
    received_at timestamptz NOT NULL DEFAULT now(),
    position    integer NOT NULL,
    digest      bytea NOT NULL,
    payload     bytea NOT NULL,
    reason      text NOT NULL,
    reason_zh   text NOT NULL,
    -- The anchor that it waits for, or '' for the project itself.
    waits_for   text,
    record_time timestamptz,
    taken_in_at timestamptz
);
CREATE UNIQUE INDEX rejected_once ON rejected (project_id, digest) WHERE taken_in_at IS NULL;
CREATE INDEX rejected_latest ON rejected (project_id, id) WHERE taken_in_at IS NULL;
CREATE INDEX rejected_waiting ON rejected (project_id, waits_for, record_time)
    WHERE waits_for IS NOT NULL AND taken_in_at IS NULL;

CREATE TABLE devices (
    project_id    text NOT NULL REFERENCES projects,
    id            text NOT NULL,
    password_hash text NOT NULL,
    added_at      timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (project_id, id)
);

-- Each anchor's last verdict under every design and set of limits that it no longer has.
CREATE TABLE earlier_verdicts (
    anchor_key      bigint NOT NULL REFERENCES anchors,
    project_version integer NOT NULL,
    superseded_at   timestamptz NOT NULL DEFAULT clock_timestamp(),
    verdict         json NOT NULL
);
CREATE INDEX earlier_verdicts_of_anchor ON earlier_verdicts (anchor_key);

-- What can be derived again from the above --------------------------------------------------------

CREATE TABLE record_counts (
    anchor_key bigint NOT NULL REFERENCES anchors,
    kind       text NOT NULL,
    stored     bigint NOT NULL,
    PRIMARY KEY (anchor_key, kind)
);

CREATE TABLE anchor_states (
    anchor_key      bigint PRIMARY KEY REFERENCES anchors ON DELETE CASCADE,
    status          text NOT NULL DEFAULT 'unknown',
    verdict         json,
    passes          json,
    evidence        json,
    project_version integer,
    checkpoint      bytea,
    -- The rules and design that the checkpoint was made with. With any others it is made anew.
    rules_revision  text,
    design_version  text,
    notes           json,
    checked_at      timestamptz,
    -- When time alone will change the verdict.
    due_at          timestamptz,
    -- When it was last checked on account of old records.
    backfilled_at   timestamptz,
    crashed         boolean NOT NULL DEFAULT false,
    not_before      timestamptz
);
CREATE INDEX anchor_states_due ON anchor_states (due_at) WHERE due_at IS NOT NULL;

CREATE TABLE project_states (
    project_id     text PRIMARY KEY REFERENCES projects,
    verdict        json,
    rules_revision text,
    checked_at     timestamptz
);

-- Work that is owed -------------------------------------------------------------------------------

-- Ingest only adds rows and workers only delete them, so neither waits for the other.
CREATE TABLE pending_checks (
    anchor_key bigint NOT NULL REFERENCES anchors ON DELETE CASCADE,
    -- These three are null where the design or the rules changed.
    kind       text,
    earliest   timestamptz,
    latest     timestamptz,
    device     text,
    arrived_at timestamptz NOT NULL DEFAULT clock_timestamp()
);
CREATE INDEX pending_checks_of_anchor ON pending_checks (anchor_key);

CREATE TABLE pending_project_checks (
    project_id text NOT NULL,
    arrived_at timestamptz NOT NULL DEFAULT clock_timestamp()
);

-- Every check that is owed. A project's own has no anchor.
CREATE VIEW owed_checks AS
    SELECT project_id, anchor_key, arrived_at AS since FROM pending_checks JOIN anchors ON key = anchor_key
    UNION ALL
    SELECT project_id, anchor_key, due_at FROM anchor_states JOIN anchors ON key = anchor_key WHERE due_at <= now()
    UNION ALL
    SELECT project_id, NULL, arrived_at FROM pending_project_checks;

CREATE TABLE advice (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    project_id text NOT NULL,
    device     text NOT NULL,
    payload    text NOT NULL
);
