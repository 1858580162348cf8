"""The command line, settings and demo site: where the parts are wired together."""
