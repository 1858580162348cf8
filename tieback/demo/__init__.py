"""A simulated site: rigs and load cells that behave, and misbehave, like real ones."""
