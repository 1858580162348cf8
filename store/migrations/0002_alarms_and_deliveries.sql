-- Alarms ------------------------------------------------------------------------------------------

CREATE FUNCTION is_history(happened_at timestamptz) RETURNS boolean LANGUAGE sql STABLE
    AS $$ SELECT coalesce(happened_at < now() - interval '24 hours', false) $$;

CREATE TABLE alarms (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    project_id      text NOT NULL REFERENCES projects,
    anchor_key      bigint REFERENCES anchors,
    design          text,
    rule            text NOT NULL,
    -- From records by the rules, as against observed by the service.
    derived         boolean NOT NULL,
    -- The worst that it reached, and how it stands or last stood.
    status          text NOT NULL CHECK (status IN ('warn', 'fail')),
    level           text NOT NULL CHECK (level IN ('warn', 'fail')),
    finding         json,
    raised_at       timestamptz NOT NULL,
    failed_at       timestamptz,
    cleared_at      timestamptz,
    historic        boolean NOT NULL,
    -- Late records or a changed design showed that it never happened. People may have seen it, so it stays.
    withdrawn_at    timestamptz,
    acknowledged_by text,
    acknowledged_at timestamptz,
    shelved_until   timestamptz,
    closed_at       timestamptz,
    disposition     text,
    is_open         boolean GENERATED ALWAYS AS (
        withdrawn_at IS NULL AND closed_at IS NULL AND (cleared_at IS NULL OR (acknowledged_at IS NULL AND NOT historic))
    ) STORED
);
CREATE INDEX alarms_of_anchor ON alarms (project_id, coalesce(anchor_key, 0));
CREATE INDEX alarms_open ON alarms (project_id) WHERE is_open;
CREATE INDEX alarms_shelved ON alarms (shelved_until) WHERE shelved_until IS NOT NULL;
CREATE UNIQUE INDEX alarms_observed_once ON alarms (project_id, rule, coalesce(anchor_key, 0))
    WHERE NOT derived AND cleared_at IS NULL;

-- Rows are only ever added.
CREATE TABLE alarm_trail (
    id       bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    alarm_id bigint NOT NULL REFERENCES alarms,
    at       timestamptz NOT NULL DEFAULT clock_timestamp(),
    event    text NOT NULL,
    detail   text,
    actor    text,
    note     text
);
CREATE INDEX alarm_trail_of_alarm ON alarm_trail (alarm_id);

-- Getting them to people --------------------------------------------------------------------------

CREATE TABLE channels (
    key           text PRIMARY KEY,
    url           text,
    url_env       text,
    next_at       timestamptz NOT NULL DEFAULT now(),
    pause         interval NOT NULL DEFAULT '0',
    last_sent_at  timestamptz,
    failures      integer NOT NULL DEFAULT 0,
    failing_since timestamptz,
    last_error    text
);

CREATE TABLE routes (
    project_id     text NOT NULL REFERENCES projects,
    position       integer NOT NULL,
    channel        text NOT NULL REFERENCES channels,
    label          text NOT NULL,
    lang           text NOT NULL,
    min_status     text NOT NULL,
    rules          text[] NOT NULL,
    escalate_after interval,
    digest_at      time,
    PRIMARY KEY (project_id, position)
);

CREATE TABLE deliveries (
    id           bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    project_id   text NOT NULL,
    channel      text NOT NULL,
    lang         text NOT NULL,
    kind         text NOT NULL CHECK (kind IN ('alarm', 'escalation', 'history', 'digest', 'test')),
    reason       text NOT NULL,
    alarm_id     bigint REFERENCES alarms,
    day          date,
    due_at       timestamptz NOT NULL DEFAULT now(),
    attempts     integer NOT NULL DEFAULT 0,
    sent_at      timestamptz,
    cancelled_at timestamptz,
    is_owed      boolean GENERATED ALWAYS AS (sent_at IS NULL AND cancelled_at IS NULL) STORED
);
CREATE INDEX deliveries_owed ON deliveries (channel) WHERE is_owed;
CREATE INDEX deliveries_of_alarm ON deliveries (alarm_id);
CREATE UNIQUE INDEX deliveries_one_digest_a_day ON deliveries (project_id, channel, lang, day) WHERE day IS NOT NULL;

-- History is held while more of it is coming in, for up to 15 minutes, so that an import makes one summary.
CREATE VIEW sendable_deliveries AS
    SELECT id, project_id, channel, lang, kind, alarm_id FROM deliveries
    WHERE is_owed AND due_at <= now()
      AND NOT EXISTS (SELECT FROM alarms WHERE id = alarm_id AND (withdrawn_at IS NOT NULL OR shelved_until IS NOT NULL))
      AND (
          kind <> 'history'
          OR project_id NOT IN (
              SELECT project_id FROM anchors JOIN anchor_states ON anchor_key = key
              WHERE backfilled_at > now() - interval '8 seconds'
                 OR key IN (SELECT anchor_key FROM pending_checks WHERE is_history(earliest)))
          OR project_id IN (
              SELECT project_id FROM deliveries
              WHERE is_owed AND kind = 'history' AND due_at < now() - interval '15 minutes'
                AND alarm_id IN (SELECT id FROM alarms WHERE withdrawn_at IS NULL AND shelved_until IS NULL))
      );
