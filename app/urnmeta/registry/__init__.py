"""The compiled snapshot of a registry: its inputs, its cache, and reading from it."""
