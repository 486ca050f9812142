"""Whatever is remembered about requests has a bound. tests/benchmarks measures a million."""

import http.client
import sys
from contextlib import closing

import pytest

from tests.support.processes import children, resident_megabytes
from tests.support.servers import Server


@pytest.mark.skipif(sys.platform != "linux", reason="looks at /proc")
def test_distinct_urls_and_headers_do_not_grow_a_worker():
    def flood(start, count):
        for n in range(start, start + count):
            path = f"/urn:meta:marc-bd245?=n={n}" if n % 50 else f"/urn:meta:no{n}-x"
            headers = {
                "Host": f"h{n}.example",
                "Accept": f"text/html, x/{n:0300}",
                "Accept-Language": f"en-{n}, " + "aa-bbbbbbbb, " * 25,
            }
            connection.request("GET", path, headers=headers)
            with connection.getresponse() as response:
                assert response.status in (303, 404), response.read()
                response.read()

    with (
        Server() as server,
        closing(http.client.HTTPConnection("127.0.0.1", server.port)) as connection,
    ):
        (worker,) = children(server.process.pid)
        flood(0, 6_000)
        filled = resident_megabytes(worker)
        flood(6_000, 14_000)
        # Keeping only each request's Accept header would be 5 MB.
        assert resident_megabytes(worker) - filled < 3
