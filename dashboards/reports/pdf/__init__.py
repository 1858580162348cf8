"""Writing a report as a PDF."""
