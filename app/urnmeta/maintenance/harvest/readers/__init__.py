"""One module a kind of source, named in the list of sources by `reader`.

Each has `read(reading: Reading, draft: Draft) -> int`, which adds to the draft and returns how
many elements, labels or mappings the source yielded. It raises `InvalidInput` when a file is not
of the shape that it knows, and never follows a remote import or context.
"""
