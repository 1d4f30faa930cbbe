"""All the benchmarks, or those that are named: python benchmarks/run.py [PART ...]. Linux or macOS."""

import argparse
import subprocess
import sys
from pathlib import Path

PARTS = ("start", "count", "variants", "order", "peers")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--limit", type=float, default=5, help="seconds that a peer may take on one problem")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    for part in options.parts or PARTS:
        print(f"\n## {part}\n", flush=True)
        if part == "variants":
            subprocess.run([sys.executable, Path(__file__).with_name("variants.py")], check=True)
        elif part == "peers":
            import peers

            peers.main(options.limit)
        else:
            import growth

            {"start": growth.start_up, "order": growth.with_order, "count": growth.with_count}[part]()


if __name__ == "__main__":
    main()
