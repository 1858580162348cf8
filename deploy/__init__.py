"""The one-machine stack, and the files for running Tieback as a service."""
