"""A device's own payloads and files, read by its mapping in the project file."""
