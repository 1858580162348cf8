"""The downloads pages."""
