"""Write pages to print: the tests before and after the workshop, a set of problems, and the answers."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lessons", nargs="*", metavar="LESSON", help="the lessons to set problems on; default: all")
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="each number gives another set; default: 1")
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the pages")


def run(args: argparse.Namespace) -> int:
    from pathlib import Path

    from fertility_course.app.handouts import write_handouts

    pages = write_handouts(Path(args.out).expanduser(), args.seed, args.lessons)
    print("Open these in a browser, and print them:", *pages, sep="\n")
    return 0
