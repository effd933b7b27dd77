"""A day's fleet, from its file or from the flags."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from dvrp.formats.fleet.file import FleetFile, SiteOf, end_of
from dvrp.formats.fleet.numbers import flagged_numbers
from dvrp.formats.reading.entries import DepotEntry, Stationed
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import blaming, in_other_file, note
from dvrp.formats.text.timeline import Timeline
from dvrp.formats.text.units import Scale
from dvrp.problem import Depot, Fleet, InputError, VehicleType

ALWAYS = (-1e300, 1e300)  # the hours of a day until they are fitted to it


def stationed(
    fleet: FleetFile,
    depots: Mapping[str, DepotEntry],
    site_of: SiteOf,
    timeline: Timeline,
    scale: Scale,
    units: Mapping[str, str] | None = None,
) -> list[Stationed]:
    """`depots` are by the names that the fleet's file has for them."""
    return [
        Stationed(kind, depots[home].id, source)
        for kind, home, source in fleet.types(site_of, timeline, scale, units or {})
    ]


def fleet_speed(types: Sequence[Stationed], scale: Scale, options: ReadOptions) -> float:
    """The speed that the day's driving times stand for. A type's own is a ratio to it."""
    own, is_timed = [each.kind.speed for each in types], options.times or options.roads
    if options.speed:
        if is_timed and not any(own):
            flag = "--roads" if options.roads else "--times"
            note(f"--speed is not used, as {flag} gives the times")
        return scale.speed(options.speed)
    if any(own) and (is_timed or all(own)):
        if is_timed:
            note("the driving times are taken to hold at the fleet's top speed, or else at --speed")
        return max(filter(None, own))
    if scale.is_clock and not is_timed:
        note("no speed given: taking one unit of distance a minute")
    return 1.0


def with_flags(fleet: Fleet, site_of: SiteOf, scale: Scale, options: ReadOptions) -> Fleet:
    """Identical vehicles become one type, as only a type has costs, a range and an end."""
    fields: dict[str, Any] = dict(flagged_numbers(options, scale))
    with blaming("--end-at"):
        fields |= {"end_at": end} if (end := end_of(options.end_at, site_of)) else {}
    if not fields:
        return fleet
    return fleet.with_types(replace(kind, **fields) for kind in fleet.kinds)


def kinds_of(
    types: Sequence[Stationed],
    depots: Sequence[DepotEntry],
    homes: Mapping[str, Depot],
    timeline: Timeline,
    options: ReadOptions,
) -> list[VehicleType]:
    """All depots get the day's hours, so a depot's own become part of its vehicles' shifts."""
    if options.vehicles and len(types) > 1:
        raise InputError("--vehicles cannot say how many there are of each type; pass a --fleet")
    opens, closes = timeline.limits or ALWAYS
    depot_entries, kinds = {depot_entry.id: depot_entry for depot_entry in depots}, []
    for kind, home, source in types:
        depot_entry = depot_entries[home] if home else depots[0]
        start, end = max(kind.start, depot_entry.opens), min(kind.end, depot_entry.closes)
        if min(end, closes) <= max(start, opens):
            with in_other_file(source or "the fleet"):
                raise InputError(
                    f"the shift of {kind.id} lies outside the day or its depot's hours"
                )
        kinds.append(
            replace(
                kind,
                capacity=options.main_capacity or kind.capacity,
                count=options.vehicles or kind.count,
                depot=homes[home] if home else None,
                start=start,
                end=end,
            )
        )
    return kinds
