"""Li and Lim's format: the fleet, and a row for the depot and for each pickup and delivery."""

from dataclasses import replace
from typing import NamedTuple

from dvrp.formats.instances.building import Vehicles, build_day, require_distinct
from dvrp.formats.instances.keywords import Row, identifier, mark_of, numbers_of, rows_of, whole
from dvrp.formats.reading.entries import Entry
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import blaming, note
from dvrp.problem import InputError, Instance, Pickup

_COLUMNS = "number, x, y, demand, earliest time, latest time, service time, pickup and delivery"
_NONE = "0"


class _Task(NamedTuple):
    node: Entry
    pickup: str
    delivery: str
    """A pickup names its delivery, and a delivery its pickup. The other of the two is 0."""


def parse_li_lim(text: str, name: str, options: ReadOptions) -> Instance:
    head, *rows = rows_of(text)
    decimal = mark_of(cell for row in rows for cell in row.cells)
    depot, *tasks = (_task(row, decimal) for row in rows)
    if (depot.pickup, depot.delivery) != (_NONE, _NONE):
        raise InputError(f"line {depot.node.line}: the depot should come here, and this is a stop")
    if not tasks:
        raise InputError(f"line {depot.node.line}: no orders; the file seems cut short")
    with blaming(f"line {head.line}"):
        number, capacity, *speed = numbers_of(head.cells, "the fleet", decimal)
        fleet = Vehicles(
            head.line, whole(number, "the number of vehicles"), depot.node.id, capacity
        )
    if speed not in ([], [0], [1]) and not options.speed:
        note(f"the file's speed is not used, as in the published results; --speed {speed[0]:g} is")

    require_distinct([task.node for task in (depot, *tasks)])
    by_id = {task.node.id: task for task in tasks}
    for task in tasks:
        with blaming(f"line {task.node.line}"):
            _require_partner(task, by_id)
    orders = [_order(by_id[t.pickup].node, t.node) for t in tasks if t.pickup != _NONE]
    return replace(build_day(name, [depot.node], orders, [fleet], options), fewest_vehicles=True)


def _task(row: Row, decimal: str) -> _Task:
    with blaming(f"line {row.line}"):
        if len(row.cells) != 9:
            raise InputError(f"a row has 9 values ({_COLUMNS}), not {len(row.cells)}")
        x, y, size, earliest, latest, service = numbers_of(row.cells[1:7], "a value", decimal)
    id_, pickup, delivery = map(identifier, [row.cells[0], *row.cells[7:]])
    return _Task(Entry(row.line, id_, x, y, size, 0.0, service, earliest, latest), pickup, delivery)


def _require_partner(task: _Task, by_id: dict[str, _Task]) -> None:
    id_, is_pickup = task.node.id, task.pickup == _NONE
    if is_pickup == (task.delivery == _NONE):
        raise InputError(f"stop {id_} must name either its pickup or its delivery")
    role, named = ("delivery", task.delivery) if is_pickup else ("pickup", task.pickup)
    if (partner := by_id.get(named)) is None:
        raise InputError(f"the {role} of {id_} is {named}, which has no row")
    if (partner.pickup if is_pickup else partner.delivery) != id_:
        raise InputError(
            f"the {role} of {id_} is {named}, which does not name it on line {partner.node.line}"
        )
    if is_pickup and not 0 <= task.node.size == -partner.node.size:
        raise InputError(
            f"{id_} picks up {task.node.size:g}, but its delivery on line {partner.node.line} "
            f"sets down {-partner.node.size:g}"
        )


def _order(start: Entry, end: Entry) -> Entry:
    with blaming(f"line {start.line}"):
        pickup = Pickup(start.x, start.y, start.service, start.earliest, start.latest, start.id)
    return end._replace(size=start.size, pickup=pickup)
