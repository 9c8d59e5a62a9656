"""Analysis of plane frames. The names in ``__all__`` are the scripting interface; see docs/scripting.md."""

from frameapp.analysis.envelope import Envelope
from frameapp.analysis.results import BucklingResult, Mode, StaticResult
from frameapp.api import check, envelope, solve, strut
from frameapp.design.outcome import CheckResult
from frameapp.design.strut import StrutResult
from frameapp.errors import FrameError, InvalidError, MechanismError, UnstableError
from frameapp.files.project_file import load, save
from frameapp.model.combinations import generate_combinations
from frameapp.model.loads import (
    Combination,
    DisplacementLoad,
    LineLoad,
    LoadCase,
    MisfitLoad,
    MovingLoad,
    NodeLoad,
    PointLoad,
    TemperatureLoad,
)
from frameapp.model.project import Project
from frameapp.model.records import (
    HINGE,
    Design,
    Ends,
    Imperfections,
    Joint,
    Material,
    Member,
    Node,
    Options,
    Support,
    Welds,
)
from frameapp.model.shapes import (
    AngleSection,
    BoxSection,
    ChannelSection,
    CircleSection,
    GeneralSection,
    ISection,
    PlatesSection,
    RectangleSection,
    TeeSection,
    TubeSection,
)

__version__ = "0.1.0"

__all__ = [
    "HINGE",
    "AngleSection",
    "BoxSection",
    "BucklingResult",
    "ChannelSection",
    "CheckResult",
    "CircleSection",
    "Combination",
    "Design",
    "DisplacementLoad",
    "Ends",
    "Envelope",
    "FrameError",
    "GeneralSection",
    "ISection",
    "Imperfections",
    "InvalidError",
    "Joint",
    "LineLoad",
    "LoadCase",
    "Material",
    "MechanismError",
    "Member",
    "MisfitLoad",
    "Mode",
    "MovingLoad",
    "Node",
    "NodeLoad",
    "Options",
    "PlatesSection",
    "PointLoad",
    "Project",
    "RectangleSection",
    "StaticResult",
    "StrutResult",
    "Support",
    "TeeSection",
    "TemperatureLoad",
    "TubeSection",
    "UnstableError",
    "Welds",
    "check",
    "envelope",
    "generate_combinations",
    "load",
    "save",
    "solve",
    "strut",
]
