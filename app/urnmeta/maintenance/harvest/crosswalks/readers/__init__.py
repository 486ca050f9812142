"""One module a kind of conversion table, named in a crosswalk's declaration by `reader`.

Each has `read(reading: Reading, draft: RuleDraft) -> None`. It takes every row through
`draft.row`, so that corrections apply, and reports with `draft.miss` what it cannot place.
"""
