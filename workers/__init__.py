"""Celery workers, which check the anchors that have new records."""
