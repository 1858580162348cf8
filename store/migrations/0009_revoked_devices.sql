-- Null while the device is in good standing. The row stays, so that what it sends later is known for what it is.
ALTER TABLE devices ADD COLUMN revoked_at timestamptz;
