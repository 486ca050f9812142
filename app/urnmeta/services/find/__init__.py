"""Finding elements: search by words, and lookup by what they are called elsewhere."""
