"""Changes to a registry."""
