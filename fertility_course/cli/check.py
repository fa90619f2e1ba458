"""Test the set-up, and say what to mend."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--folder", default=argparse.SUPPRESS, metavar="DIR", help="the working folder to test")


def run(args: argparse.Namespace) -> int:
    from pathlib import Path

    from fertility_course.app.setup_check import check_setup

    return 0 if check_setup(Path(args.folder).expanduser().resolve()) else 1
