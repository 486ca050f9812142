"""Find the documentation links that have rotted. `check.check_links` is the way in."""
