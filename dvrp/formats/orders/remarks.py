"""What a planner should know of how the orders were read."""

from collections.abc import Collection, Iterable, Sequence

from dvrp.formats.orders.depots import DepotRow
from dvrp.formats.orders.plausibility import note_implausible
from dvrp.formats.orders.table import Orders
from dvrp.formats.orders.times import Written, has_release_times
from dvrp.formats.reading.entries import DepotEntry, Order
from dvrp.formats.text.clock import DAY, Hours
from dvrp.formats.text.files import listed, note
from dvrp.problem import Site


def note_assumptions(orders: Orders, written: Sequence[Written], hours: Hours | None) -> None:
    orders.note_columns()
    if orders.is_collected or "kind" in orders.columns:
        cause = (
            "the only places are pickups'" if orders.is_collected else repr(orders.title("kind"))
        )
        note(f"goods are collected at their stops, and carried to the depot ({cause})")
    if hours and hours.closes <= DAY:
        late = [w.row.line for w in written if any((m.minutes or 0) > DAY for m in w.moments)]
        if late:
            note(f"line {listed(late)}: a time past 24:00 is in the night after this day has ended")
    if any(each.release for each in written) and not has_release_times(written):
        note("the releases are dates with no time of day, so every order is known at opening time")
    ends = [
        end
        for each in written
        for end in (*each.window, *each.pickup_window)
        if isinstance(end, float)
    ]
    if orders.is_geographic and ends and max(ends) <= 24:
        note("the windows are numbers, so they are taken as minutes; for hours, pass a clock --day")


def note_places(
    depot_rows: dict[str, DepotRow],
    depot_entries: dict[str, DepotEntry],
    ends: Iterable[Site],
    orders: Sequence[Order],
    is_geographic: bool,
) -> None:
    """`ends` are where vehicles start and end."""
    places = [(_depot_name(depot_rows[home]), (d.x, d.y)) for home, d in depot_entries.items()]
    places += [(f"line {line}: {request.id}", request.place) for line, request in orders]
    further = {(end.x, end.y): end.id for end in ends}
    for line, request in reversed(orders):
        if request.pickup:
            further[request.pickup.place] = f"line {line}: the pickup of {request.id}"
    places += [(name, place) for place, name in further.items()]
    note_implausible([name for name, _ in places], [place for _, place in places], is_geographic)


def note_orders(orders: Sequence[Order], vehicles: Collection[str], has_depots: bool) -> None:
    """`vehicles` are the ids of the fleet's types, and `has_depots` is whether it names depots."""
    empty = [r.id for _, r in orders if r.is_from_depot and not (r.size or r.sizes)]
    if has_depots and empty:
        note(f"no vehicle's depot, so served as orders with no demand: {listed(empty)}")
    lines = {id_: line for line, r in orders[::-1] for id_ in r.vehicles if id_ not in vehicles}
    if unknown := [f"{id_!r} (line {line})" for id_, line in sorted(lines.items())]:
        note(f"orders allow vehicles that the fleet lacks: {listed(unknown)}")


def _depot_name(depot_row: DepotRow) -> str:
    if not depot_row.row:
        return "the depot given by --depot"
    return f"the depot on line {depot_row.row.line}" + f" of {depot_row.table.source}" * bool(
        depot_row.table.source
    )
