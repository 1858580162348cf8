"""The box beside the rig: it spools records on disk until the service has committed them."""
