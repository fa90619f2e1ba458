"""The `fertility-course` command.

Each subcommand is a module here. Its docstring is its help, and it has `add_arguments(parser)` and
`run(args) -> int`. It imports the real work inside `run`, so that the command starts quickly.
"""

import argparse
import io
import sys
from importlib import import_module

SUBCOMMANDS: tuple[str, ...] = ("check", "present", "handouts", "read", "tabulate", "report")


def build_parser() -> argparse.ArgumentParser:
    start = import_module(f"{__name__}.start")
    parser = argparse.ArgumentParser(prog="fertility-course", description=start.__doc__)
    start.add_arguments(parser)
    parser.set_defaults(run=start.run)
    subparsers = parser.add_subparsers(title="other commands", metavar="COMMAND")
    for name in SUBCOMMANDS:
        module = import_module(f"{__name__}.{name}")
        subparser = subparsers.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(subparser)
        subparser.set_defaults(run=module.run)
    return parser


def main(arguments: list[str] | None = None) -> int:
    """Run the command. A question or a refusal is a ValueError: it is printed, and the status is 2."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    args = build_parser().parse_args(arguments)
    try:
        return int(args.run(args))
    except (ValueError, OSError) as problem:
        print(problem, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
