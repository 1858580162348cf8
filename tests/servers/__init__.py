"""Real servers for the tests to run against, installed where they are missing."""
