"""Count the live births in a register by year and mother's age, and print them as CSV."""

import argparse
import re
import sys

import fertility_course as fc
from fertility_course.cli.flags import add_flags, call


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source", metavar="FILE", nargs="+", help="CSV, Excel, Stata, SPSS or dBase; several are one register"
    )
    add_flags(parser, fc.tabulate)


def run(args: argparse.Namespace) -> int:
    result = call(fc.tabulate, args)
    counts = result.counts.map(_as_text).rename(columns=_as_text)
    counts.to_csv(sys.stdout, index=False, lineterminator="\n")
    print(result.receipt, file=sys.stderr)
    return 0


def _as_text(cell: object) -> object:
    """A spreadsheet would take a label such as =1+1 for a formula. An apostrophe in front keeps it text."""
    return f"'{cell}" if isinstance(cell, str) and re.match(r"[=@]|[-+](?![\d.]*$)", cell) else cell
