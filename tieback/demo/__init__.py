"""A simulated site: rigs and load cells that behave, and misbehave, like real ones."""

from tieback.demo.start import start_demo

__all__ = ["start_demo"]
