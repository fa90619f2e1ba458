"""Open the diagrams and the explorers for a projector, with questions for the class."""

import argparse

from fertility_course.cli.start import add_server_arguments


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lesson", nargs="?", metavar="LESSON", help="a lesson's number; default: the menu")
    add_server_arguments(parser, default=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> int:
    from fertility_course.app.projector import lesson_number, open_projector
    from fertility_course.app.server import choose_port

    port = choose_port(args.port)
    open_projector(None if args.lesson is None else lesson_number(args.lesson), port, browser=not args.no_browser)
    return 0
