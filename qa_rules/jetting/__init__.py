"""Rebuilding the underream from the rig's record, and judging it. docs/jetting.md explains the method."""
