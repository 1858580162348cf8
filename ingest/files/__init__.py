"""Files as rigs, loggers and offices write them. `reading.read_file` is the one way in."""
