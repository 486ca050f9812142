"""`make bench`, or `make bench ARGS="redirects start"` for some. Prints Markdown tables."""

import subprocess
import sys
from pathlib import Path

available = {
    path.stem.removeprefix("bench_"): path
    for path in sorted(Path(__file__).parent.glob("bench_*.py"))
}
if unknown := set(sys.argv[1:]) - set(available):
    sys.exit(f"No benchmark named {', '.join(unknown)}. There are: {', '.join(available)}.")
failed = []
for name in sys.argv[1:] or available:
    print(f"\n## {name}\n", flush=True)
    if subprocess.call([sys.executable, "-m", f"tests.benchmarks.bench_{name}"]):
        failed.append(name)
sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
