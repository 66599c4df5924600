#!/usr/bin/env python3
"""Print one model of a family. A comment after each check gives its answer, where that is known."""

import argparse
import sys

from families import FAMILIES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("size", type=int)
    parser.add_argument("--seed", type=int, default=0, help="for the random families, and for --shuffle")
    parser.add_argument("--shuffle", action="store_true", help="put states and rules in a random order")
    arguments = parser.parse_args()
    if arguments.size < 1:
        parser.error("the size is at least 1")
    model = FAMILIES[arguments.family](arguments.size, arguments.seed)
    sys.stdout.write(model.text(arguments.seed if arguments.shuffle else None))


if __name__ == "__main__":
    main()
