"""The one error that this package raises on purpose."""


class DeployError(Exception):
    """The stack cannot run as asked. The message is one line for the user and holds no secret."""
