"""The results under the mouse."""

import numpy as np

from frameapp.analysis.envelope import Envelope
from frameapp.analysis.results import FORCES, BucklingResult
from frameapp.drawing.picture import Picture
from frameapp.drawing.words import one_line
from frameapp.gui.canvas.snapping import Snap
from frameapp.units.systems import KINDS


def values_at(picture: Picture, snap: Snap) -> list[str]:
    """The results at a node or at a point of a member, as lines of text."""
    result, units, geometry = picture.result, picture.units, picture.project.index.geometry
    if result is None:
        return []
    if snap.member is None:
        if snap.node is None or isinstance(result, Envelope | BucklingResult):
            return []
        moves = zip(("ux", "uy", "rz"), result.displacements[snap.node].round(14), strict=True)
        name = one_line(geometry.node_ids[snap.node])
        return [name, *(f"{key} = {units.text(value, KINDS[key])}" for key, value in moves if not np.isnan(value))]
    member, x = geometry.member_ids[snap.member], snap.t * geometry.length[snap.member]
    lines = [f"{one_line(member)}, x = {units.text(x, 'length')}"]
    if isinstance(result, BucklingResult):
        entry = result.members.get(member)
        names = {"N": "N", "N_cr": "Ncr", "buckling_length": "Lcr"}
        return (
            [one_line(member), *(f"{names[key]} = {units.text(entry[key], KINDS[key])}" for key in names)]
            if entry
            else []
        )
    if isinstance(result, Envelope):
        noise = max(one.noise for one in result.results.values())
        for key, bounds in result.at(member, x).items():
            sides = [(bounds[side] * (abs(bounds[side]) > noise), bounds[f"{side}_case"]) for side in ("min", "max")]
            lines.append(
                f"{key} = " + " … ".join(f"{units.text(v, KINDS[key])} ({one_line(case)})" for v, case in sides)
            )
        return lines
    for key, value in result.at(member, x).items():
        shown = value * (abs(value) > result.noise) if key in FORCES else round(value, 14)
        lines.append(f"{key} = {units.text(shown, KINDS[key])}")
    return lines
