"""Real processes, broken in mid-stream. `benchmarks/faults.py` runs the same faults for longer."""
