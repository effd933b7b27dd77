"""The same as `dvrp run`."""

import sys

from dvrp.cli import main

if __name__ == "__main__":
    sys.exit(main(["run", *sys.argv[1:]]))
