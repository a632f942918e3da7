"""Shapes joined by links, as an immutable value. Each edit returns a new drawing."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from linewright.core.fields import Row

Link: TypeAlias = tuple[int, int]
"""The ids of the shape that parts leave and the shape that they enter."""


@dataclass(frozen=True, slots=True)
class Shape:
    """``x`` and ``y`` are its centre."""

    id: int
    kind: str
    x: float = 0
    y: float = 0
    values: Row = field(default_factory=dict)


@dataclass(frozen=True)
class Drawing:
    shapes: tuple[Shape, ...] = ()
    links: tuple[Link, ...] = ()

    @cached_property
    def by_id(self) -> Mapping[int, Shape]:
        return {shape.id: shape for shape in self.shapes}

    @cached_property
    def after(self) -> Mapping[int, list[int]]:
        """For each shape, those that it feeds."""
        return self._neighbours(self.links)

    @cached_property
    def before(self) -> Mapping[int, list[int]]:
        """For each shape, those that feed it."""
        return self._neighbours((target, source) for source, target in self.links)

    @property
    def next_id(self) -> int:
        return max(self.by_id, default=0) + 1

    def with_shapes(self, shapes: Iterable[Shape]) -> "Drawing":
        """Add the shapes, in place of any with the same id."""
        merged = {**self.by_id, **{shape.id: shape for shape in shapes}}
        return replace(self, shapes=tuple(merged.values()))

    def linked(self, *links: Link) -> "Drawing":
        return replace(self, links=tuple(dict.fromkeys((*self.links, *links))))

    def unlinked(self, *links: Link) -> "Drawing":
        return replace(self, links=tuple(link for link in self.links if link not in links))

    def moved(self, ids: Iterable[int], right: float, down: float) -> "Drawing":
        shapes = (self.by_id[shape_id] for shape_id in ids)
        return self.with_shapes(replace(shape, x=shape.x + right, y=shape.y + down) for shape in shapes)

    def spliced(self, shape_id: int, link: Link) -> "Drawing":
        """Lead a link through a shape."""
        return self.unlinked(link).linked((link[0], shape_id), (shape_id, link[1]))

    def without(self, ids: Collection[int]) -> "Drawing":
        """Remove shapes, and close the gaps that they leave in a chain."""
        drawing = self.only(self.by_id.keys() - set(ids))
        for source, target in self.links:
            if source not in ids and target in ids:
                passed = set()
                while target in ids and target not in passed and len(self.after[target]) == 1:
                    passed.add(target)
                    target = self.after[target][0]
                if target not in ids and target != source:
                    drawing = drawing.linked((source, target))
        return drawing

    def only(self, ids: Collection[int]) -> "Drawing":
        """These shapes and the links among them."""
        return Drawing(
            tuple(shape for shape in self.shapes if shape.id in ids),
            tuple(link for link in self.links if link[0] in ids and link[1] in ids),
        )

    def merged(self, other: "Drawing") -> "Drawing":
        """Add a copy of another drawing, under new ids."""
        new_ids = {shape.id: self.next_id + index for index, shape in enumerate(other.shapes)}
        copies = (replace(shape, id=new_ids[shape.id]) for shape in other.shapes)
        return self.with_shapes(copies).linked(*((new_ids[a], new_ids[b]) for a, b in other.links))

    def chains(self) -> list[list[Shape]]:
        """Every shape once, in runs that follow the links. A sound line is a single run."""
        unvisited = dict(self.by_id)
        chains = []
        # Shapes that nothing feeds start a run first; whatever is left lies on a branch or a loop.
        for start in sorted(self.shapes, key=lambda shape: bool(self.before[shape.id])):
            chain = []
            current: int | None = start.id
            while current in unvisited:
                chain.append(unvisited.pop(current))
                current = next((fed for fed in self.after[current] if fed in unvisited), None)
            if chain:
                chains.append(chain)
        return chains

    def _neighbours(self, pairs: Iterable[Link]) -> dict[int, list[int]]:
        neighbours: dict[int, list[int]] = {shape.id: [] for shape in self.shapes}
        for shape_id, neighbour in pairs:
            neighbours[shape_id].append(neighbour)
        return neighbours
