"""Stressing and load tests, from raw jack readings. docs/load-tests.md explains the method."""
