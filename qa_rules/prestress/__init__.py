"""The load that an anchor holds after lock-off. docs/prestress.md explains the method."""
