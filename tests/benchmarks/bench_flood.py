"""A worker's memory while no two requests share a URL or a header. One in 100 is an error."""

from tests.benchmarks.load import pinned_urnmeta, print_table, wrk
from tests.support.processes import children, resident_megabytes

_SCRIPT = """
local n
function init(args) n = tonumber(args[1]) end
function request()
  n = n + 1
  local path = n % 100 == 0 and "/urn:meta:marc-x" or "/urn:meta:marc-bd245?=n="
  return wrk.format("GET", path .. n, {
    ["Host"] = "h" .. n .. ".example",
    ["Accept"] = "text/html, x/" .. n,
    ["Accept-Language"] = "fi-" .. n .. ", en;q=0.5",
  })
end
"""


def main():
    rows, sent = [], 0
    with pinned_urnmeta() as server:
        (worker,) = children(server.process.pid)
        for _ in range(30):
            sent += wrk(server.port, _SCRIPT, sent + 100, seconds=20, errors_expected=True)[0]
            rows.append((f"{sent:,}", f"{resident_megabytes(worker):.1f} MB"))
            if sent > 1_000_000:
                break
        assert 'status="500"' not in server.get("/metrics").text
    print_table(("Distinct requests", "Resident memory"), rows)


if __name__ == "__main__":
    main()
