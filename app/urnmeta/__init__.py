"""A resolver and linked-data vocabulary service for URN:META."""
