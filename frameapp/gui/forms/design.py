"""The fields of the checks and of the moving load."""

from collections.abc import Iterable
from dataclasses import replace as changed
from typing import Any, get_args

from msgspec.structs import replace

from frameapp.drawing.words import tr
from frameapp.errors import InvalidError
from frameapp.gui.forms.field import Field, Listing, attribute
from frameapp.gui.forms.structure import chosen, of_project, store_in
from frameapp.model.project import Project
from frameapp.model.records import Curve, Design, EndCondition, Ends, Member, Welds
from frameapp.units.parsing import parse_quantity
from frameapp.units.systems import Kind, Units


def _list_field(path: str, label: str, units: Units, kinds: tuple[Kind, ...], blank: str, tip: str) -> Field:
    """Values parted by semicolons. With two kinds each entry is a pair, written with @ between."""
    plain = attribute(path, label)

    def get(record: Any) -> str:
        entries = (entry if len(kinds) > 1 else (entry,) for entry in plain.get(record))
        return "; ".join(" @ ".join(map(units.exact, entry, kinds)) for entry in entries)

    def put(record: Any, text: str | None) -> Any:
        entries = [entry.split("@") for entry in (text or "").split(";") if entry.strip()]
        if any(len(entry) != len(kinds) for entry in entries):
            raise InvalidError(f"{label}: {tip}")
        values = [
            tuple(parse_quantity(part, kind, units) for part, kind in zip(entry, kinds, strict=True))
            for entry in entries
        ]
        return plain.put(record, tuple(value if len(kinds) > 1 else value[0] for value in values))  # type: ignore[misc]

    return Field(path, label, get, put, "text", kinds[0] if len(set(kinds)) == 1 else "number", blank=blank, tip=tip)


def _filled(member: Member) -> Member:
    design = member.design or Design()
    return replace(member, design=replace(design, ends=design.ends or Ends()), welds=member.welds or Welds())


def _emptied(member: Member) -> Member:
    """Without the records that say nothing, so that the file stays short."""
    design = member.design and replace(member.design, ends=None if member.design.ends == Ends() else member.design.ends)
    return replace(
        member, design=None if design == Design() else design, welds=None if member.welds == Welds() else member.welds
    )


def design_listing(project: Project, members: Iterable[str], units: Units) -> Listing:
    automatic, none = {None: tr("from the section")}, tr("none")
    curves = automatic | {curve: curve for curve in get_args(Curve)}
    ends = dict(zip(get_args(EndCondition), (tr("pinned"), tr("fixed"), tr("sliding"), tr("free")), strict=True))
    planes = {"bending_z": tr("Sideways"), "torsion": tr("Twist"), "bending_y": tr("In plane")}
    distances = tr("Distances from the start, parted by semicolons.")
    fields = [
        attribute(
            "design.resistance",
            tr("Resistance"),
            choices=automatic | {"elastic": tr("elastic"), "plastic": tr("plastic")},
        ),
        attribute("design.curve_y", tr("Curve y"), choices=curves),
        attribute("design.curve_z", tr("Curve z"), choices=curves),
        attribute("design.curve_lt", tr("Curve LT"), choices=curves),
        attribute("design.bow", tr("Bow e0/L"), blank=tr("table 5.1")),
        attribute(
            "design.lateral_torsional", tr("Can twist"), style="check", tip=tr("Check lateral-torsional buckling.")
        ),
        attribute(
            "design.load_height",
            tr("Load height"),
            kind="size",
            tip=tr("From the shear centre. Positive destabilises."),
        ),
        _list_field("design.restraints", tr("Restraints"), units, ("length",), none, distances),
        *(
            attribute(f"design.ends.{plane}.{i}", f"{name}, {side}", choices=ends)
            for plane, name in planes.items()
            for i, side in enumerate((tr("start"), tr("end")))
        ),
        _list_field("welds.transverse", tr("Welds across"), units, ("length",), none, distances),
        _list_field("welds.longitudinal", tr("Welds along"), units, ("size", "size"), none, tr("Write y @ z; y @ z.")),
    ]

    def for_member(field: Field) -> Field:
        get, put = field.get, field.put
        assert put
        return changed(
            field,
            get=lambda member: get(_filled(member)),
            put=lambda member, value: _emptied(put(_filled(member), value)),
        )

    return Listing(
        tr("Design data"), [*map(for_member, fields)], chosen(project.index.members, members), store_in("members")
    )


def checks_listing(project: Project) -> Listing:
    automatic, path = tr("automatic"), "options.imperfections"
    directions = {None: tr("the worse"), "left": tr("to the left"), "right": tr("to the right")}
    fields = [
        attribute("options.gamma_M1", "γM1", blank=tr("1.0 steel, 1.1 aluminium")),
        attribute("options.gamma_M2", "γM2"),
        attribute(f"{path}.direction", tr("Sway"), choices=directions),
        attribute(f"{path}.sway", "φ", kind="rotation", blank=automatic),
        attribute(f"{path}.height", tr("Height for αh"), kind="length", blank=automatic),
        attribute(f"{path}.columns", tr("Columns for αm"), style="count", blank=automatic),
        attribute(f"{path}.bows", tr("Bows"), style="check"),
        attribute(
            f"{path}.mode", tr("Mode"), style="count", tip=tr("The mode that shapes the eigenmode imperfection.")
        ),
    ]
    return of_project(tr("Partial factors and imperfections"), fields, project)


def moving_load_listing(project: Project, units: Units) -> Listing:
    def put_path(record: Project, text: str | None) -> Project:
        path = tuple(name.strip() for name in (text or "").replace(",", ";").split(";") if name.strip())
        return replace(record, moving_load=replace(record.moving_load, path=path))

    example = tr("Force @ distance behind the first, as in 100 @ 0; 100 @ 1.2.")
    fields = [
        Field(
            "path",
            tr("Through nodes"),
            lambda p: "; ".join(p.moving_load.path),
            put_path,
            "text",
            blank=tr("top left to top right"),
        ),
        _list_field("moving_load.axles", tr("Axles"), units, ("force", "length"), "100 @ 0; 100 @ 2", example),
        attribute("moving_load.uniform", tr("Uniform"), kind="line", tip=tr("It lies wherever it does harm.")),
    ]
    return of_project(tr("Moving load, downwards"), fields, project)
