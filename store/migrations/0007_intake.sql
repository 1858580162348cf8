-- Messages, as they came, from a device that sent more than its share. Ingest stores them as it has the time.
CREATE TABLE parked_messages (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    project_id  text NOT NULL,
    device      text NOT NULL,
    received_at timestamptz NOT NULL,
    size        integer NOT NULL,
    payloads    bytea[] NOT NULL
);
ALTER TABLE parked_messages ALTER payloads SET STORAGE EXTERNAL;  -- Compressing would cost more than storing.
CREATE INDEX parked_messages_in_order ON parked_messages (project_id, device, id);

-- How much of its room for rejected records each device has used. HTTP counts as the device ''.
CREATE TABLE rejected_room (
    project_id   text NOT NULL,
    device       text NOT NULL,
    -- Records that wait for their anchor have a room of their own.
    waiting      boolean NOT NULL,
    day          date NOT NULL DEFAULT current_date,
    used_today   bigint NOT NULL DEFAULT 0,
    used         bigint NOT NULL DEFAULT 0,
    discarded    bigint NOT NULL DEFAULT 0,
    discarded_at timestamptz,
    PRIMARY KEY (project_id, device, waiting)
);

-- When an ingest last listened to each scope: PROJECT/DEVICE, with + for any.
CREATE TABLE ingest_scopes (
    scope    text PRIMARY KEY,
    alive_at timestamptz NOT NULL
);
