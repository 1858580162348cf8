-- What lists of thousands of anchors need of a verdict, written with it, so that they read no verdict.
ALTER TABLE anchor_states
    ADD COLUMN load_standing text,
    ADD COLUMN rig_at_work boolean NOT NULL DEFAULT false,
    -- As text, since a cast to a time may not be stored.
    ADD COLUMN rig_latest_at text GENERATED ALWAYS AS (notes #>> '{senders,rig,latest}') STORED;
CREATE INDEX anchor_states_in_work ON anchor_states (anchor_key) WHERE rig_at_work;
UPDATE anchor_states SET rig_at_work = true WHERE (verdict ->> 'rig_at_work')::boolean;

-- An anchor's lock-offs and readings up to a time, cut down by qa_rules.prestress.rollup. Arrays go in pairs:
-- Unix seconds, and the value at each.
CREATE TABLE load_rollups (
    anchor_key        bigint PRIMARY KEY REFERENCES anchors,
    rolled_at         timestamptz NOT NULL DEFAULT clock_timestamp(),
    until             timestamptz NOT NULL,
    records           bigint NOT NULL,
    implausible_count bigint NOT NULL,
    -- What the conversion of the next reading depends on.
    cell              json NOT NULL,
    lock_off_s        float8[] NOT NULL,
    lock_off_kn       float8[] NOT NULL,
    reading_s         float8[] NOT NULL,
    reading_kn        float8[] NOT NULL,
    implausible_s     float8[] NOT NULL,
    implausible_kn    float8[] NOT NULL,
    temperature_s     float8[] NOT NULL,
    temperature_c     float8[] NOT NULL
);
-- Compressing would cost more than the rest of keeping a rollup.
ALTER TABLE load_rollups
    ALTER reading_s SET STORAGE EXTERNAL, ALTER reading_kn SET STORAGE EXTERNAL,
    ALTER implausible_s SET STORAGE EXTERNAL, ALTER implausible_kn SET STORAGE EXTERNAL,
    ALTER temperature_s SET STORAGE EXTERNAL, ALTER temperature_c SET STORAGE EXTERNAL;

-- Those that no late record, void, design or rules have overtaken. The check that strikes such a change off the
-- queue makes the rollup anew in the same transaction.
CREATE VIEW current_load_rollups AS
    SELECT * FROM load_rollups WHERE NOT EXISTS (
        SELECT FROM pending_checks
        WHERE pending_checks.anchor_key = load_rollups.anchor_key
          AND coalesce(kind, voided_kind, 'load') IN ('lock_off', 'load') AND (kind IS NULL OR earliest <= until));

-- Public, as those of 0004_views.sql are. An anchor with no current rollup has all its readings here.
CREATE VIEW tieback_views.load_trends AS
    SELECT project_id AS project, key AS anchor_key, id AS anchor, to_timestamp(time_s) AS time, load_kn,
           100 * load_kn / lock_off_kn[width_bucket(time_s, lock_off_s)] AS lock_off_pct, kept.temperature_c
    FROM anchors
    JOIN current_load_rollups AS rollup ON anchor_key = key
    CROSS JOIN LATERAL (
        SELECT *, NULL::float8 FROM unnest(reading_s, reading_kn)
        UNION ALL
        SELECT time_s, NULL, value FROM unnest(temperature_s, rollup.temperature_c) AS kept (time_s, value)
    ) AS kept (time_s, load_kn, temperature_c)
    UNION ALL
    SELECT project_id, key, id, time, load_kn, lock_off_pct, temperature_c
    FROM anchors
    LEFT JOIN (SELECT anchor_key, until FROM current_load_rollups) AS rollup ON anchor_key = key
    CROSS JOIN LATERAL (
        SELECT time, load_kn, lock_off_pct, temperature_c FROM tieback_views.load_readings
        WHERE anchor_key = key AND time > coalesce(until, '-infinity') AND quality <> 'implausible'
        OFFSET 0  -- Anchor by anchor, so that the index skips what has been rolled up.
    ) AS since;
