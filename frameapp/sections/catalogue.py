"""Standard sections and material grades. docs/libraries.md says where their figures come from."""

import csv
import re
import unicodedata
from functools import cache

from frameapp import resources
from frameapp.model.loads import LoadCase
from frameapp.model.project import Project
from frameapp.model.records import Material
from frameapp.model.shapes import SHAPES, Section
from frameapp.units.systems import INCH

_UNITS = {"mm": 1e-3, "in": INCH}


def _rows(name: str) -> list[dict[str, str]]:
    with open(resources.FOLDER / "libraries" / name, encoding="utf-8", newline="") as stream:
        return [{key: cell for key, cell in row.items() if cell} for row in csv.DictReader(stream)]


@cache
def sections() -> dict[str, Section]:
    found = {}
    for row in _rows("sections.csv"):
        name, shape, unit = row.pop("name"), row.pop("shape"), _UNITS[row.pop("unit")]
        sizes = {key: float(cell) if key == "slope" else round(float(cell) * unit, 9) for key, cell in row.items()}
        found[name] = SHAPES[shape](name, **sizes)  # type: ignore[arg-type]
    return found


@cache
def materials() -> dict[str, Material]:
    """The table's moduli and strengths are in MPa."""
    found = {}
    for row in _rows("materials.csv"):
        name, buckling_class = row.pop("name"), row.pop("buckling_class", None)
        values = {key: float(cell) * (1 if key in ("alpha", "density") else 1e6) for key, cell in row.items()}
        found[name] = Material(name, buckling_class=buckling_class, **values)  # type: ignore[arg-type]
    return found


def search_key(name: str) -> str:
    """So that "ipe300" finds IPE 300, and "HE 200 B" finds HEB 200."""
    key = re.sub(r"[\s_-]", "", unicodedata.normalize("NFC", name).lower()).replace("×", "x").replace(",", ".")
    return re.sub(r"^he(\d+)([abm])$", r"he\2\1", key)


def new_project() -> Project:
    """Empty, with a material, a section and a load case to draw with."""
    return Project(
        materials=(materials()["Steel S355"],), sections=(sections()["IPE 300"],), load_cases=(LoadCase("LC1"),)
    )
