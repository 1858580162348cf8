"""Getting alarms to people. docs/alarms.md describes it."""
