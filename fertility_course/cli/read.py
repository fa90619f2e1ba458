"""Read births, women or rates by age from a table, and print them as CSV."""

import argparse
import sys

import fertility_course as fc
from fertility_course.cli.flags import add_flags, call
from fertility_course.model import say

KINDS = "births, women, married, never_married, first_marriages, population or rates"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="FILE", help="a text file or a workbook, zipped or not; - for standard input")
    parser.add_argument("--as", dest="what", required=True, metavar="WHAT", help=KINDS)
    add_flags(parser, fc.read_table)


def run(args: argparse.Namespace) -> int:
    args.source = (say("standard_input"), sys.stdin.buffer.read()) if args.source == "-" else args.source
    args.what = args.what.replace("-", "_")
    reading = call(fc.read_table, args)
    print(reading.values.to_csv(float_format="%.12g", lineterminator="\n"), end="")
    print(reading.receipt, file=sys.stderr)
    return 0
