-- The digest of a finished rig record. Late or voided records bring a new one, and the old one stays.
CREATE TABLE seals (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    anchor_key bigint NOT NULL REFERENCES anchors,
    sealed_at  timestamptz NOT NULL DEFAULT clock_timestamp(),
    sha256     bytea NOT NULL,
    -- Eight bytes for each record that it covers, so that it can still be checked when others have joined them.
    marks      bytea NOT NULL
);
CREATE INDEX seals_of_anchor ON seals (anchor_key, id);

-- For the database's owner alone. It belongs to this server, so IF NOT EXISTS keeps it out of backups.
CREATE TABLE IF NOT EXISTS service_login (
    role     text PRIMARY KEY,
    password text NOT NULL
);
