"""The stations as a drawing, and edits to it as edits to the tables.

The stored drawing holds only where each station stands. Links show a product's route or, where there is
none, the order of the stations, so no drawing can be broken.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from linewright.core.data import StudyData
from linewright.core.drawing import Drawing, Link, Shape
from linewright.core.fields import Row
from linewright.core.layout import PITCH, ROW_PITCH, STATION_SHAPE, matched, tidied
from linewright.studies.equipment import tables as t
from linewright.studies.equipment.problem import grouped, routes_of

_ITS_TOOLS = "Tools"
"""A drawn station carries its rows under this key, as JSON, so that a copy of it has them too."""
_ITS_PLACES = "Places"
"""Likewise its route steps, each with its position, and its limits, so that they outlive a cut and paste."""
_MOST_TO_PLACE = 3

NEW_TOOL: Row = {t.TOOL.name: "Tool 1", t.COST.name: 100_000.0, t.CAPACITY.name: 50.0}
NEW_STATION: Row = {_ITS_TOOLS: json.dumps([NEW_TOOL])}


def product_names(data: StudyData) -> list[str]:
    rows = (*t.PRODUCTS.rows(data), *t.ROUTES.rows(data))
    return list(dict.fromkeys(str(row[t.PRODUCT.name]) for row in rows if t.PRODUCT.name in row))


def stations_of(data: StudyData) -> Drawing:
    """The stations in the tables' order, without links."""
    catalogue = grouped(t.TOOLS.rows(data), t.STATION.name)
    by_name = {t.STATION.get(shape.values): shape for shape in data.drawing.shapes}
    renamed = matched(data.drawing.shapes, t.STATION, list(catalogue))
    known = [
        by_name.get(name) or (None if shape and t.STATION.get(shape.values) in catalogue else shape)
        for name, shape in zip(catalogue, renamed, strict=True)
    ]
    spare_row = max((shape.y for shape in known if shape), default=0) + ROW_PITCH
    shapes: list[Shape] = []
    steps, limits = defaultdict(list), grouped(t.LIMITS.rows(data), t.STATION.name)
    for route in routes_of(data).values():
        for position, step in enumerate(route):
            steps[t.STATION.get(step)].append((position, step))
    for index, ((name, rows), shape) in enumerate(zip(catalogue.items(), known, strict=True)):
        new = Shape(data.drawing.next_id + index, STATION_SHAPE, PITCH * known[:index].count(None), spare_row)
        carried = {_ITS_TOOLS: json.dumps(rows), _ITS_PLACES: json.dumps([steps[name], limits.get(name, [])])}
        shapes.append(replace(shape or new, values={t.STATION.name: name, **carried}))
    drawing = Drawing(tuple(shapes))
    return tidied(drawing, shapes) if not any(known) or known.count(None) > _MOST_TO_PLACE else drawing


def paths_of(data: StudyData, stations: Drawing, product: str | None) -> list[list[int]]:
    """The stations that a product's lots pass, or with None each product's."""
    ids = {t.STATION.get(shape.values): shape.id for shape in stations.shapes}
    routes, in_order = routes_of(data), list(ids.values())
    products = [product] if product else product_names(data)
    paths = [
        [ids[name] for name in map(t.STATION.get, routes.get(each, ())) if name in ids] for each in products
    ]
    return [path or in_order for path in paths or [[]]]


def links_of(paths: Iterable[Sequence[int]]) -> list[Link]:
    return [link for path in paths for link in pairwise(path)]


def with_drawing(data: StudyData, before: Drawing, after: Drawing, product: str | None) -> StudyData:
    """The data after stations were moved, renamed, added or removed, or a link of the product's route cut."""
    old, new = (
        {shape.id: str(t.STATION.get(shape.values) or "") for shape in d.shapes} for d in (before, after)
    )
    places = tuple(replace(shape, values={t.STATION.name: new[shape.id]}) for shape in after.shapes)
    data = _renamed(
        replace(data, drawing=Drawing(places)), {name: new.get(each) for each, name in old.items()}
    )
    if old.keys() - new.keys():  # The links that close the gap need nothing more.
        return data
    cut = [
        (new[source], new[target]) for source, target in before.links if (source, target) not in after.links
    ]
    joined = [
        (new[source], new[target]) for source, target in after.links if source in old and target not in old
    ]
    if product and joined:  # Or a route that is only implied would take in the new station twice.
        data = _with_route(data, product, steps_of(data, product))
    for shape in after.shapes:
        if shape.id not in old:
            tools = (t.STATION.put(row, new[shape.id]) for row in json.loads(str(shape.values[_ITS_TOOLS])))
            data = data.with_rows(t.TOOLS.name, (*t.TOOLS.rows(data), *tools))
    data = _put_back(data, [shape for shape in after.shapes if shape.id not in old], is_first=not old)
    if joined:
        return linked(data, *joined[0], product, ahead_of=cut[0][1] if cut else None)
    return _without_step(data, product, *cut[0]) if product and cut else data


def steps_of(data: StudyData, product: str) -> list[Row]:
    """Its route, or else the one implied: every station once."""
    stations = grouped(t.TOOLS.rows(data), t.STATION.name)
    return routes_of(data).get(product) or [
        {t.PRODUCT.name: product, t.STATION.name: name} for name in stations
    ]


def linked(
    data: StudyData, source: str, target: str, product: str | None, ahead_of: str | None = None
) -> StudyData:
    """Have lots go from one station to another next.

    A product's route gains a step after its last visit to the source, or between the source and ``ahead_of``.
    With no product, the target moves along the line to stand after the source.
    """
    if product is None:
        catalogue = grouped(t.TOOLS.rows(data), t.STATION.name)
        order = [name for name in catalogue if name != target]
        order.insert(order.index(source) + 1, target)
        return data.with_rows(t.TOOLS.name, (row for name in order for row in catalogue[name]))
    steps = steps_of(data, product)
    names = [*map(t.STATION.get, steps), None]
    leaving = [
        index
        for index, hop in enumerate(pairwise(names), 1)
        if hop[0] == source and ahead_of in (None, hop[1])
    ]
    new: list[Row] = [{t.PRODUCT.name: product, t.STATION.name: name} for name in (source, target)]
    if not leaving:
        steps += new
    elif names[leaving[-1]] != target:
        steps.insert(leaving[-1], new[1])
    return _with_route(data, product, steps)


def with_product(data: StudyData, name: str) -> StudyData:
    """The first product takes over the demand and lot size of the settings."""
    taken_over = () if t.PRODUCTS.rows(data) else (t.DEMAND, t.LOT_SIZE)
    row = {field.name: data.settings[field.name] for field in taken_over if field.name in data.settings}
    data = data.with_setting(t.DEMAND, None).with_setting(t.LOT_SIZE, None)
    return data.with_rows(t.PRODUCTS.name, (*t.PRODUCTS.rows(data), {t.PRODUCT.name: name, **row}))


def _renamed(data: StudyData, names: Mapping[str, str | None]) -> StudyData:
    """In every table. A station whose new name is None goes."""
    changed = {old: new for old, new in names.items() if old != new}
    for table in (t.TOOLS, t.ROUTES, t.LIMITS) if changed else ():
        pairs = ((row, str(t.STATION.get(row) or "")) for row in table.rows(data))
        rows = (
            t.STATION.put(row, changed[name]) if name in changed else row
            for row, name in pairs
            if changed.get(name, name) is not None
        )
        data = data.with_rows(table.name, rows)
    return data


def _put_back(data: StudyData, added: Sequence[Shape], *, is_first: bool) -> StudyData:
    """The steps and limits of stations that were cut. A copy has a new name, and so gets none."""
    steps = []
    for shape in added:
        name = t.STATION.get(shape.values)
        own_steps, limits = json.loads(str(shape.values.get(_ITS_PLACES, "[[], []]")))
        steps += [(position, step) for position, step in own_steps if t.STATION.get(step) == name]
        if limits := [row for row in limits if t.STATION.get(row) == name]:
            data = data.with_rows(t.LIMITS.name, (*t.LIMITS.rows(data), *limits))
    routes = {name: list[Row]() for name in product_names(data) if is_first} | routes_of(data)
    steps = [(position, step) for position, step in steps if t.PRODUCT.get(step) in routes]
    for position, step in sorted(steps, key=lambda each: each[0]):
        routes[t.PRODUCT.of(step)].insert(position, step)
    return (
        data.with_rows(t.ROUTES.name, (step for each in routes.values() for step in each)) if steps else data
    )


def _without_step(data: StudyData, product: str, source: str, target: str) -> StudyData:
    steps = steps_of(data, product)
    hops = list(pairwise(map(t.STATION.get, steps)))
    last = max(
        (index for index, hop in enumerate(hops, start=1) if hop == (source, target)), default=len(steps)
    )
    return _with_route(data, product, [*steps[:last], *steps[last + 1 :]])


def _with_route(data: StudyData, product: str, steps: Sequence[Row]) -> StudyData:
    if any(t.STEP.name in step for step in steps):
        steps = [t.STEP.put(step, number) for number, step in enumerate(steps, start=1)]
    routes = {**routes_of(data), product: steps}
    return data.with_rows(t.ROUTES.name, (step for route in routes.values() for step in route))
