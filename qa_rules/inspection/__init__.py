"""What inspectors measure on the hole, the tendon and the grout."""
