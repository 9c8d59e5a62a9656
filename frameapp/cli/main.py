"""Arguments, commands and exit codes."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

import frameapp
from frameapp import system_libraries
from frameapp.analysis.solver import ANALYSES, Solver
from frameapp.cli import checking, importing, tables
from frameapp.design.checker import IMPERFECTIONS
from frameapp.errors import FrameError, InvalidError
from frameapp.model.combinations import PREFIXES, envelope_cases
from frameapp.units.systems import SYSTEMS, Units

_COMMANDS = ("solve", "export", "check", "strut", "report", "import")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InvalidError(f"{self.prog}: {message}. See '{self.prog} --help'.")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console's code page may lack α, or a name's letters
    try:
        if not words or (len(words) == 1 and words[0] not in _COMMANDS and not words[0].startswith("-")):
            return _open_window(words[0] if words else None)
        arguments = _parser().parse_args(words)
        arguments.run(arguments)
        sys.stdout.flush()
    except (FrameError, MemoryError) as failure:
        error = failure if isinstance(failure, FrameError) else InvalidError("There is not enough memory for this.")
        if "--json" in words:
            print(json.dumps({"error": _error_data(error)}))
        else:
            print(error, file=sys.stderr)
        return error.exit_code
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> _Parser:
    parser = _Parser(
        prog="frameapp",
        usage="frameapp [FILE] | frameapp COMMAND FILE [options]",
        description="Draw and analyse plane frames. Without a command, the window opens.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"frameapp {frameapp.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND", prog="frameapp")

    def command(name: str, purpose: str, cases: bool = True, analysis: bool = True) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        sub.add_argument("file", metavar="FILE", help="a .frame project")
        if analysis:
            sub.add_argument("--analysis", choices=ANALYSES, default="linear")
        if cases:
            loads = sub.add_mutually_exclusive_group()
            loads.add_argument("--case", metavar="ID", help="a load case or combination (default: the first load case)")
            loads.add_argument(
                "--envelope", nargs="?", const="all", choices=("all", *PREFIXES), help="the worst combinations"
            )
        sub.add_argument("--units", choices=SYSTEMS, default=SYSTEMS[0], help="for tables and pictures; JSON is in SI")
        sub.add_argument("--json", action="store_true", help="print JSON, also for a failure")
        return sub

    solve = command("solve", "analyse a project and print the results")
    solve.add_argument("--stations", type=int, default=11, help="points along each member (default: 11)")
    solve.add_argument("--modes", type=int, default=3, help="buckling modes (default: 3)")
    solve.add_argument("--imperfections", choices=IMPERFECTIONS, help="of EN 1993-1-1, in second order")
    solve.set_defaults(run=_solve)

    export = command("export", "draw the model or a diagram to a file")
    export.add_argument("--diagram", required=True, choices=("model", "deformed", "N", "V", "M", "mode"))
    export.add_argument("--mode", type=int, default=1, help="which buckling mode (default: 1)")
    export.add_argument("--overlay", action="store_true", help="draw first order under second order")
    export.add_argument("--width", type=int, default=2000, help="of a PNG, in pixels (default: 2000)")
    export.add_argument("-o", "--output", required=True, metavar="OUT", help="a .png, .svg or .pdf file")
    export.set_defaults(run=_export)

    checking.add_check_arguments(command("check", "check the members' stability to the Eurocodes", analysis=False))
    checking.add_strut_arguments(command("strut", "torsional-flexural buckling of one member", False, False))

    report = command("report", "write a calculation report", cases=False, analysis=False)
    report.add_argument("-o", "--output", required=True, metavar="OUT", help="a .pdf, .html or .xlsx file")
    report.add_argument("--analysis", choices=ANALYSES[:2], default="linear")
    report.add_argument("--case", metavar="ID", help="one case only (default: all design combinations)")
    report.add_argument("--parts", metavar="A,B", help="the parts to include (default: all but steps)")
    report.add_argument("--steps", action="store_true", help="add the calculation steps")
    report.add_argument("--textbook", action="store_true", help="in the steps, z points down")
    report.add_argument("--paper", choices=("A4", "Letter"), default="A4")
    report.set_defaults(run=_report)

    purpose = "make a project from spreadsheets or from a DXF drawing"
    importing.add_arguments(commands.add_parser("import", help=purpose, description=purpose, allow_abbrev=False))
    return parser


def _solve(arguments: argparse.Namespace) -> None:
    project = frameapp.load(arguments.file)
    if arguments.envelope:
        if arguments.imperfections:
            raise InvalidError("Imperfections apply to one case, not to an envelope.")
        cases = envelope_cases(project, arguments.envelope)
        data, layout = Solver(project).envelope(arguments.analysis, cases).to_dict(arguments.stations), tables.envelope
    else:
        data = frameapp.solve(
            project, arguments.analysis, arguments.case, modes=arguments.modes, imperfections=arguments.imperfections
        ).to_dict(arguments.stations)
        layout = tables.buckling if arguments.analysis == "buckling" else tables.static
    print(json.dumps(data) if arguments.json else layout(project.title, data, Units(arguments.units)))


def _export(arguments: argparse.Namespace) -> None:
    project = frameapp.load(arguments.file)
    system_libraries.require(window=False)
    from frameapp.drawing.export import save_picture, start_headless
    from frameapp.drawing.picture import solved_picture

    start_headless()
    options = {name: getattr(arguments, name) for name in ("analysis", "case", "envelope", "mode", "overlay")}
    picture, warnings = solved_picture(project, arguments.diagram, Units(arguments.units), **options)
    save_picture(picture, arguments.output, arguments.width)
    if arguments.json:
        print(json.dumps({"output": arguments.output, "warnings": warnings}))
    else:
        sys.stderr.writelines(f"Warning: {warning}\n" for warning in warnings)


def _report(arguments: argparse.Namespace) -> None:
    project = frameapp.load(arguments.file)
    system_libraries.require(window=False)
    from frameapp.drawing.export import start_headless
    from frameapp.report import contents, findings, writers

    parts = tuple(arguments.parts.split(",")) if arguments.parts else findings.DEFAULT_PARTS
    for part in set(parts) - set(findings.PARTS):
        raise InvalidError(f"There is no part '{part}'. The parts are {','.join(findings.PARTS)}.")
    writers.check_name(arguments.output)
    parts += ("steps",) * arguments.steps
    options = findings.ReportOptions(parts, arguments.analysis, arguments.case, arguments.paper, arguments.textbook)
    found, units = findings.find(Solver(project), options), Units(arguments.units)
    start_headless()
    blocks = contents.report_blocks(project, found, options, units, os.path.basename(arguments.file))
    writers.write_report(arguments.output, blocks, units, options.paper)
    if arguments.json:
        print(json.dumps({"output": arguments.output, "warnings": found.warnings}))


def _open_window(path: str | None) -> int:
    system_libraries.require(window=True)
    from frameapp.gui.application import run

    return run(path)


def _error_data(error: FrameError) -> dict[str, Any]:
    data = {"kind": error.kind, "message": str(error), "nodes": error.nodes, "members": error.members}
    return data | {name: getattr(error, name) for name in ("alpha_cr", "motion") if hasattr(error, name)}
