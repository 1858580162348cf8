-- How many records arrived, so that a worker knows what a check will cost before it reads them.
ALTER TABLE pending_checks ADD COLUMN records bigint NOT NULL DEFAULT 0;

-- Its check has many records to read, and waits for a process that live readings can spare.
ALTER TABLE anchor_states ADD COLUMN is_heavy boolean NOT NULL DEFAULT false;

-- At its last check, for a large project to rest between two.
ALTER TABLE project_states ADD COLUMN anchor_count integer NOT NULL DEFAULT 0;

-- The service looks for these every few seconds.
CREATE INDEX anchor_states_crashed ON anchor_states (anchor_key) WHERE crashed;
CREATE INDEX anchor_states_at_work ON anchor_states (anchor_key) WHERE rig_at_work;

-- A new reading touches only the alarms that stand, however many have cleared.
DROP INDEX alarms_of_anchor;
CREATE INDEX alarms_of_anchor ON alarms (project_id, coalesce(anchor_key, 0), cleared_at);
