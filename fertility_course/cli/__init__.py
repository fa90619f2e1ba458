"""The `fertility-course` command.

Each subcommand is a module here. Its docstring is its help, and it has `add_arguments(parser)` and `run(args) -> int`.
Only the one that was typed is loaded, so that `check` can report a library that does not load.
"""

import argparse
import io
import sys
from importlib import import_module

SUBCOMMANDS: tuple[str, ...] = ("check", "present", "handouts", "read", "tabulate", "report")


def build_parser(arguments: list[str]) -> argparse.ArgumentParser:
    start = import_module(f"{__name__}.start")
    parser = argparse.ArgumentParser(prog="fertility-course", description=start.__doc__)
    start.add_arguments(parser)
    parser.set_defaults(run=start.run)
    subparsers = parser.add_subparsers(title="other commands", metavar="COMMAND")
    for name in [name for name in SUBCOMMANDS if name in arguments] or SUBCOMMANDS:
        module = import_module(f"{__name__}.{name}")
        subparser = subparsers.add_parser(name, help=module.__doc__, description=module.__doc__)
        if name in arguments:
            module.add_arguments(subparser)
        subparser.set_defaults(run=module.run)
    return parser


def main(arguments: list[str] | None = None) -> int:
    """Run the command. A question or a refusal is printed, and the status is 2."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        args = build_parser(arguments).parse_args(arguments)
        return int(args.run(args))
    except (ValueError, OSError) as problem:
        from fertility_course.cli.flags import explained

        print(explained(problem), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
