"""The engineer pages."""
