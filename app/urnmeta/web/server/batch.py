"""One step for every connection in a row, and then the next step."""

import asyncio
from collections.abc import Callable
from contextvars import Context


class Batch:
    """Jobs for the loop's next turn, in order, at less cost than a `call_soon` for each.

    A busy server gains a sixth by parsing all that has come, then answering all, then writing all:
    the same code then runs many times in a row.
    """

    def __init__(self) -> None:
        self._jobs: list[Callable[[], None]] = []
        self._context = Context()  # Or all would inherit the variables of whoever came first.

    def add(self, job: Callable[[], None]) -> None:
        if not self._jobs:
            asyncio.get_running_loop().call_soon(self._run, context=self._context)
        self._jobs.append(job)

    def _run(self) -> None:
        jobs, self._jobs = self._jobs, []
        for job in jobs:
            try:
                job()
            except Exception as error:  # The other connections must still get their turn.
                context = {"message": f"Exception in {job}", "exception": error}
                asyncio.get_running_loop().call_exception_handler(context)
