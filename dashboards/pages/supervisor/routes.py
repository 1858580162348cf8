"""The supervisor routes."""

from dashboards.pages.signed_in import signed_in_router

router = signed_in_router()
