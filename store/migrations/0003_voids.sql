-- A wrong record is never changed or deleted. It is voided, with who and why.
CREATE TABLE voids (
    anchor_key bigint NOT NULL REFERENCES anchors,
    kind       text NOT NULL,
    time       timestamptz NOT NULL,
    digest     bytea NOT NULL,
    voided_at  timestamptz NOT NULL DEFAULT now(),
    actor      text NOT NULL,
    reason     text NOT NULL,
    PRIMARY KEY (anchor_key, kind, time, digest)
);

CREATE VIEW live_records AS
    SELECT * FROM records WHERE NOT EXISTS (
        SELECT FROM voids
        WHERE (voids.anchor_key, voids.kind, voids.time, voids.digest)
            = (records.anchor_key, records.kind, records.time, records.digest));

-- Set, with no `kind`, on the check that a void queues. Nothing arrived, so it is not word from a device.
ALTER TABLE pending_checks ADD COLUMN voided_kind text;
