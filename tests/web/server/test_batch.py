"""The order of a batch's jobs, and what one job can do to the others."""

import asyncio
from contextvars import ContextVar
from functools import partial

from urnmeta.web.server.batch import Batch


def run(fill):
    """What the jobs noted, with a mark after each turn of the loop."""

    async def turns():
        loop = asyncio.get_running_loop()
        loop.set_exception_handler(lambda _, context: notes.append(type(context["exception"])))
        fill(Batch(), notes.append)
        for _ in range(2):
            await asyncio.sleep(0)
            notes.append("turn")

    notes = []
    asyncio.run(turns())
    return notes


def test_a_job_added_by_a_job_waits_a_turn_so_that_a_long_pipeline_holds_up_nobody():
    def fill(batch, note):
        batch.add(partial(note, "a"))
        batch.add(partial(batch.add, partial(note, "c")))
        batch.add(partial(note, "b"))

    assert run(fill) == ["a", "b", "turn", "c", "turn"]


def test_a_job_that_fails_is_reported_and_the_rest_still_run():
    def fill(batch, note):
        batch.add(lambda: 1 / 0)
        batch.add(partial(note, "a"))

    assert run(fill) == [ZeroDivisionError, "a", "turn", "turn"]


def test_jobs_do_not_see_the_context_of_the_request_that_came_first():
    request = ContextVar("request", default="none")

    def fill(batch, note):
        request.set("first")
        batch.add(lambda: note(request.get()))

    assert run(fill) == ["none", "turn", "turn"]
