"""The replay's places: the depots, then the orders, then the pickups and vehicles' own ends."""

from collections import Counter

from dvrp.dispatch.model.result import Stops
from dvrp.dispatch.state.roster import Roster
from dvrp.formats.plans.itinerary import Call, Purpose
from dvrp.problem import Instance, Request, Site


class Places:
    """Each is an index of the day's `sites`. Two orders at one address are two places."""

    def __init__(self, day: Instance) -> None:
        self._day, self._sites, self._roster = day, day.sites, Roster(day.fleet.kinds)
        self._by_site = {site: place for place, site in reversed(list(enumerate(self._sites)))}
        self._by_id = {r.id: (place, r) for place, r in enumerate(day.requests, len(day.depots))}

    def of_site(self, site: Site) -> int:
        return self._by_site[site]

    def of_request(self, request: Request) -> int:
        return self._by_id[request.id][0]

    def of_call(self, call: Call) -> int:
        if call.request and call.purpose is Purpose.DELIVERY:
            return self.of_request(call.request)
        return self.of_site(call.site)

    def names(self) -> list[str]:
        """A pickup with no name of its own goes by its order, if it has only one."""
        day = self._day
        names = [depot.id if day.fleet.types else "depot" for depot in day.depots]
        names += [request.id for request in day.requests]
        unnamed = [r for r in day.requests if r.pickup and not r.pickup.location]
        orders = Counter(request.sites[0] for request in unnamed)
        lone = {r.sites[0]: f"for {r.id}" for r in unnamed if orders[r.sites[0]] == 1}
        return names + [lone.get(site, site.id) for site in self._sites[len(names) :]]

    def own_ends(self) -> list[int]:
        ends = (end for kind in self._day.fleet.types for end in (kind.start_at, kind.end_at))
        return sorted({self.of_site(end) for end in ends if isinstance(end, Site)})

    def route(self, label: int, stops: Stops) -> tuple[int, int, list[int], int | None]:
        """A tentative route as its vehicle's label, its start, its stops and its end."""
        day, kind = self._day, self._roster.type_of(label)
        depot, end = self.of_site(day.shift(kind).depot.site), day.destination(kind)
        to_come, places = Counter(stops), []
        for stop in stops:
            to_come[stop] -= 1
            if stop is None:
                places.append(depot)
                continue
            place, request = self._by_id[stop]
            # A pair is named twice: first for its pickup.
            places.append(self.of_site(request.sites[0]) if to_come[stop] else place)
        return label, self.of_site(day.origin(kind)), places, end and self.of_site(end)
