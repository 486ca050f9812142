"""The operator's data folder: its files, how they are written, and laying them over a registry."""
