"""One module for each form that a file can have. Each is a `reading.Form`, listed in `detect`."""
