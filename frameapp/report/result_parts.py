"""The parts of a report that give results."""

from collections.abc import Iterator
from typing import Any

from frameapp.analysis.results import FORCES, REACTIONS
from frameapp.design.checker import with_aluminium
from frameapp.design.outcome import IN_PLANE_METHODS, PARTS, CheckResult, MemberCheck, Step
from frameapp.drawing.caption import heading, method_heading, method_names
from frameapp.drawing.design_marks import utilisation_text
from frameapp.drawing.picture import Picture
from frameapp.drawing.translation import tr
from frameapp.errors import listing
from frameapp.model.project import Project
from frameapp.report.blocks import Block, Heading, Table, Text, figure_of, shown
from frameapp.report.findings import Findings
from frameapp.report.input_parts import Column, design_data, table
from frameapp.units.systems import KINDS, Units


def _figure(project: Project, units: Units, tallest: int = 400, **what: Any) -> Block:
    picture = Picture(project, units, titled=False, **what)
    return figure_of(picture, heading(picture), tallest)


def diagrams(project: Project, units: Units, found: Findings) -> Iterator[Block]:
    for result in found.singles:
        yield Heading(tr("Under {case}").format(case=result.case), 2)
        yield from (
            _figure(project, units, diagram=name, case=result.case, result=result) for name in (*FORCES, "deformed")
        )
    if found.envelope:
        yield Heading(tr("Envelopes"), 2)
        yield from (_figure(project, units, diagram=name, result=found.envelope) for name in FORCES)
    if found.deflected not in found.singles:
        yield Heading(tr("The largest deflection"), 2)
        yield _figure(project, units, diagram="deformed", case=found.deflected.case, result=found.deflected)


def _bounds(name: str, with_x: bool) -> list[Column]:
    after: list[Column] = [(tr("at"), "length"), (tr("in"), None)]
    return [
        (f"{name} {tr('min')}", KINDS[name]),
        *after[not with_x :],
        (f"{name} {tr('max')}", KINDS[name]),
        *after[not with_x :],
    ]


def _quiet(values: Any, noise: float) -> list[Any]:
    return [value if isinstance(value, str) or abs(value) > noise else 0.0 for value in values]


def reactions(project: Project, units: Units, found: Findings) -> Iterator[Block]:
    yield Text(tr("They act on the structure: X to the right, Y up, moments anticlockwise."))
    if found.singles:
        columns: list[Column] = [(tr("Case"), None), (tr("Node"), None), *((name, KINDS[name]) for name in REACTIONS)]
        rows = [
            [r.case, s.node, *_quiet(values, r.noise)]
            for r in found.singles
            for s, values in zip(project.supports, r.reactions, strict=True)
        ]
        yield table(tr("Reactions"), columns, rows, units)
    for name in REACTIONS if found.envelope else ():
        assert found.envelope
        rows = [
            [node, *_quiet(bounds[name].values(), found.deflected.noise)]
            for node, bounds in found.envelope.reactions.items()
        ]
        if any(row[1] or row[3] for row in rows):
            yield table(
                tr("Envelope of {name}").format(name=name), [(tr("Node"), None), *_bounds(name, False)], rows, units
            )


def extremes(project: Project, units: Units, found: Findings) -> Iterator[Block]:
    yield Text(tr("N is positive in tension, and M when it stretches the right-hand side, seen from a member's start."))
    source, noise = found.envelope or found.singles[0], min(found.deflected.noise, 1e-3)
    values = {member.id: source.extremes(member.id) for member in project.members}
    for name in FORCES:
        if all(abs(entry[name][side]) <= noise for entry in values.values() for side in ("min", "max")):
            yield Text(tr("{name} is zero throughout.").format(name=name))
            continue
        keys = [key for side in ("min", "max") for key in (side, f"x_{side}", f"{side}_case")]
        rows = [
            [member, *_quiet((entry[name].get(key, "") for key in keys), noise)] for member, entry in values.items()
        ]
        yield table(
            tr("Extremes of {name}").format(name=name), [(tr("Member"), None), *_bounds(name, True)], rows, units
        )


def buckling(project: Project, units: Units, found: Findings) -> Iterator[Block]:
    results = [result for result in found.bucklings if result.factors]
    if not results:
        yield Text(tr("Nothing is in compression, so nothing can buckle."))
        return
    columns: list[Column] = [(tr("Case"), None), *((f"αcr,{i}", "number") for i in (1, 2, 3))]
    yield table(tr("Critical load factors"), columns, [[r.case, *r.factors, None, None][:4] for r in results], units)
    lowest = min(results, key=lambda result: result.factors[0])
    yield from (
        _figure(project, units, 300, diagram="mode", case=lowest.case, result=lowest, mode=i)
        for i in range(len(lowest.modes))
    )
    columns = [(tr("Member"), None), ("N", "force"), (tr("at"), "length"), ("Ncr", "force"), ("Lcr", "length")]
    rows = [[name, *entry.values()] for name, entry in lowest.members.items()]
    yield table(tr("Buckling lengths under {case}").format(case=lowest.case), columns, rows, units)


def step_value(step: Step, units: Units) -> str:
    return step.value if isinstance(step.value, str) else units.text(step.value, step.kind)


def step_inputs(step: Step, units: Units) -> str:
    return ", ".join(f"{one.symbol} = {step_value(one, units)}".replace(" ", "\u00a0") for one in step.inputs)


def working_table(title: str, check: MemberCheck, units: Units) -> Table:
    rows = [
        [
            s.symbol,
            s.value if isinstance(s.value, str) else shown(s.value, s.kind, units),
            units.unit(s.kind).symbol,
            s.formula,
            s.clause,
        ]
        for s in check.working.steps
    ]
    return Table(title, [tr("Symbol"), tr("Value"), tr("Unit"), tr("Formula"), tr("Clause")], rows)


def verdict_text(result: CheckResult, member: str) -> str:
    passes = tr("passes in plane only") if result.method in IN_PLANE_METHODS else tr("passes")
    return {"passes": passes, "fails": tr("FAILS"), "not checked": tr("not checked")}[result.verdict(member)]


def part_names() -> dict[str, str]:
    return dict(zip(PARTS, (tr("In plane"), tr("Out of plane"), tr("Section"), tr("Shear")), strict=True))


def _utilisation(result: CheckResult, member: str, units: Units) -> float | str:
    """Only a value that counts is a number."""
    counts = result.verdict(member) != "not checked"
    return float(utilisation_text(result, member)) if counts else utilisation_text(result, member, units.decimal)


def _not_checked(result: CheckResult) -> Iterator[Block]:
    reasons: dict[str, list[str]] = {}
    for name, reason in result.not_checked.items():
        reasons.setdefault(reason, []).append(name)
    for reason, names in reasons.items():
        yield Text(
            tr("Not checked: {members}. {reason}").format(members=listing("member", names, 30), reason=reason), True
        )


def checks(project: Project, units: Units, found: Findings) -> Iterator[Block]:
    names = method_names()
    if not any(result.members for result in found.checks.values()):
        yield from dict.fromkeys(block for result in found.checks.values() for block in _not_checked(result))
        return
    yield Text(
        tr(
            "Steel follows EN 1993-1-1:2005, and aluminium EN 1999-1-1:2007. The methods are alternatives. "
            "A utilisation above 1 fails, and one in brackets does not count as checked. "
            "Connections and deflections are not checked."
        )
    )
    yield from design_data(project, units)
    rows: list[list[Any]] = [
        [m.id, *(_utilisation(r, m.id, units) for r in found.checks.values())] for m in project.members
    ]
    yield Table(tr("Utilisations side by side"), [tr("Member"), *map(method_heading, found.checks)], rows)
    for method, result in found.checks.items():
        yield Heading(names[method], 2)
        yield from _not_checked(result)
        yield from map(Text, result.notes)
        if governing := result.governing:
            imperfection = governing.imperfection if method in ("second-order", "eigenmode") else None
            if imperfection or method in ("equivalent-column", "aluminium"):
                yield _figure(
                    project,
                    units,
                    340,
                    diagram="checks",
                    checks=with_aluminium(result, found.checks, project),
                    imperfection=imperfection,
                )
            columns: list[Column] = [
                (tr("Members"), None),
                (tr("Case"), None),
                *((name, "number") for name in part_names().values()),
            ]
            rows = [
                [
                    ", ".join(check.members),
                    check.case,
                    *map(check.parts.get, PARTS),
                    verdict_text(result, check.members[0]),
                ]
                for check in {check.members: check for check in result.members.values()}.values()
            ]
            yield table(names[method], [*columns, (tr("Verdict"), None)], rows, units)
            title = tr("{method}: working for {members} under {case}").format(
                method=names[method], members=listing("member", governing.members), case=governing.case
            )
            yield working_table(title, governing, units)


def warning_texts(found: Findings, analysis: str) -> list[str]:
    texts, low = list(found.warnings), [result.case for result in found.bucklings if not result.first_order_sufficient]
    if low and analysis == "linear":
        text = tr("αcr is below 10 in {cases}, so the first-order diagrams understate the forces (EN 1993-1-1, 5.2.1).")
        texts.append(text.format(cases=listing("case", low)))
    if buckled := [result.case for result in found.bucklings if result.factors and result.factors[0] <= 1]:
        texts.append(
            tr("The structure buckles before it reaches the load of {cases}.").format(cases=listing("case", buckled))
        )
    failing = {name: None for r in found.checks.values() for name in r.members if r.verdict(name) == "fails"}
    if failing:
        text = tr("By at least one method, the utilisation is above 1 in {members}.")
        texts.insert(0, text.format(members=listing("member", list(failing))))
    return texts


def warnings(project: Project, units: Units, found: Findings) -> Iterator[Block]:
    texts = warning_texts(found, found.deflected.analysis)
    yield Table("", [tr("Warning")], [[text] for text in texts]) if texts else Text(tr("There are none."))
