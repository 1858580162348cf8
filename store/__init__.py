"""The schema, its migrations, and all SQL that the service runs."""
