"""The part of a project that an edit applies to."""

from collections.abc import Iterable
from dataclasses import dataclass

from frameapp.model.project import Project


@dataclass(frozen=True)
class Selection:
    """Supports go by their node, and loads by their case and their position in it."""

    nodes: frozenset[str] = frozenset()
    members: frozenset[str] = frozenset()
    supports: frozenset[str] = frozenset()
    loads: frozenset[tuple[str, int]] = frozenset()

    @classmethod
    def of(
        cls,
        nodes: Iterable[str] = (),
        members: Iterable[str] = (),
        supports: Iterable[str] = (),
        loads: Iterable[tuple[str, int]] = (),
    ) -> "Selection":
        return cls(frozenset(nodes), frozenset(members), frozenset(supports), frozenset(loads))

    @classmethod
    def everything(cls, project: Project) -> "Selection":
        return cls.of(project.index.nodes, project.index.members)

    def __len__(self) -> int:
        return len(self.nodes) + len(self.members) + len(self.supports) + len(self.loads)

    def __or__(self, other: "Selection") -> "Selection":
        return Selection(
            *(mine | theirs for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True))
        )

    def __xor__(self, other: "Selection") -> "Selection":
        return Selection(
            *(mine ^ theirs for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True))
        )

    def includes(self, other: "Selection") -> bool:
        return self | other == self

    def within(self, project: Project) -> "Selection":
        """Without what the project does not have."""
        index = project.index
        return Selection.of(
            self.nodes & index.nodes.keys(),
            self.members & index.members.keys(),
            self.supports & index.supports.keys(),
            ((case, i) for case, i in self.loads if case in index.load_cases and i < len(index.load_cases[case].loads)),
        )

    def all_nodes(self, project: Project) -> set[str]:
        """The selected nodes, with those of the selected members and supports."""
        members = [project.index.members[name] for name in self.members]
        return {*self.nodes, *self.supports, *(m.start for m in members), *(m.end for m in members)}
