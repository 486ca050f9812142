"""`urnmeta serve`: gunicorn, with a worker that answers `/{urn}` without going through Flask."""
