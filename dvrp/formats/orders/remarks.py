"""What a planner should know of how the orders were read."""

from collections.abc import Sequence

from dvrp.formats.orders.depots import DepotRow
from dvrp.formats.orders.plausibility import note_implausible
from dvrp.formats.orders.table import Orders
from dvrp.formats.orders.times import Written, has_release_times
from dvrp.formats.reading.assembly import DepotEntry, Entry
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import DAY, Hours
from dvrp.formats.text.files import listed, note


def note_assumptions(
    orders: Orders, written: Sequence[Written], hours: Hours | None, options: ReadOptions
) -> None:
    orders.note_columns()
    if orders.collected and options.goods == "loaded":
        note(f"{orders.collected!r} speaks of collections, but --goods loaded delivers them")
    elif orders.collected:
        note(
            f"{orders.collected!r} makes the orders collections: each demand is taken on at its "
            "stop and carried to the depot, as with --goods stock"
        )
    if hours and hours.closes <= DAY:
        late = [w.row.line for w in written if any((m.minutes or 0) > DAY for m in w.moments)]
        if late:
            note(f"line {listed(late)}: a time past 24:00 is in the night after this day has ended")
    if any(each.release for each in written) and not has_release_times(written):
        note("the releases are dates with no time of day, so every order is known at opening time")
    ends = [end for each in written for end in each.window if isinstance(end, float)]
    if orders.is_geographic and ends and max(ends) <= 24:
        note("the windows are numbers, so they are taken as minutes; for hours, pass a clock --day")


def note_places(
    depot_rows: dict[str, DepotRow],
    depot_entries: dict[str, DepotEntry],
    entries: Sequence[Entry],
    is_geographic: bool,
    is_placed: bool,
) -> None:
    names = [_depot_name(depot_row) for depot_row in depot_rows.values()]
    names += [f"line {entry.line}: {entry.id}" for entry in entries]
    if is_placed:
        places = [(depot_entry.x, depot_entry.y) for depot_entry in depot_entries.values()]
        places += [(entry.x, entry.y) for entry in entries]
        note_implausible(names, places, is_geographic)
    if any(depot_rows) and (idle := [entry.id for entry in entries if not entry.size]):
        note(f"no vehicle's depot, so served as orders with no demand: {listed(idle)}")


def _depot_name(depot_row: DepotRow) -> str:
    if not depot_row.row:
        return "the depot given by --depot"
    return f"the depot on line {depot_row.row.line}" + f" of {depot_row.table.source}" * bool(
        depot_row.table.source
    )
