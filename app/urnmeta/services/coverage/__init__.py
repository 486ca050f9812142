"""What the registry holds of each format, and what it lacks."""
