"""Count the live births in a register by year and mother's age, and print them as CSV."""

import argparse
import sys

import fertility_course as fc
from fertility_course.cli.flags import add_flags, call


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="FILE", help="one row for each birth: CSV, Excel or Stata, zipped or not")
    add_flags(parser, fc.tabulate)


def run(args: argparse.Namespace) -> int:
    result = call(fc.tabulate, args)
    result.counts.to_csv(sys.stdout, index=False, lineterminator="\n")
    print(result.receipt, file=sys.stderr)
    return 0
