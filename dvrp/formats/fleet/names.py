"""What the columns of a fleet's file may be called. `text/titles.py` says how patterns match."""

VEHICLE = "(vehicle|van|truck|lorry|car|bike|courier|driver|fleet|type|vehicletype)"
_WORK = "(shift|work|working)"
_AVAILABLE = "availab(le|ility)(time)?"

NAMES = {
    "capacity": ("*capacity capacity* cap payload max(imum)?(load|weight)",),
    "count": ("(number|num|no|nr)(of)?vehicles vehiclecount vehicles quantity qty available",),
    "id": (
        "(vehicle|van|truck|type|vehicletype)(id|name)",
        "vehicle van truck",
        "name",
        "type vehicletype",
        "driver(id|name)? (licen[cs]e|number)?plate registration",
    ),
    "depot": ("depot(id|name) home(depot|base)? startdepot base",),
    "start": ("(shift|work)(start|begin|from)s?(time)? starttime from availablefrom earliest",),
    "end": ("(shift|work)(end|to|until)s?(time)? endtime to until available(to|until) latest",),
    "shift": ("shifttime workinghours window timewindow",),
    "max_hours": ("max(imum)?(work|working|shift|route)?(hours|time|duration)? longest(day)?",),
    "fixed_cost": ("fixed(costs)? cost(per|a)?(day|vehicle) (daily|day)(cost|rate)",),
    "distance_cost": (
        "(variable|km|mile)costs? costper cost(per|a)?(km|mile|distance) per(km|mile)?",
    ),
    "hour_cost": (
        "hourly(cost|rate|wage|pay)? time(cost|rate) (cost|rate|wage|pay)(per|an?)? wage",
    ),
    "start_at": ("(start|starting)(location|place|point|site|node)(id)? startsat origin",),
    "end_at": ("(end|ending|finish)(location|place|point|site|node)(id)? endsat destination",),
    "speed": ("(avg|average|mean)?speed(kmh|kph|mph)?",),
    "max_distance": (
        "range max(imum)?(range|distance|mileage|miles|kms|kilomet(er|re)s)? distancelimit",
    ),
    "skills": ("skill",),
}
"""Two columns with equally good names for one role are an error."""

GUESSES = {
    "capacity": (
        "*(payload|weight|volume|load|pallets) payload* max(imum)?(load|weight|volume)* "
        "max(imum)? *(kapazität|capacité|capacidade?|capaciteit|nutzlast)",
    ),
    "count": (f"(number|num|no|nr|n)(of)?{VEHICLE}s {VEHICLE}count anzahl aantal",),
    "id": (f"*{VEHICLE}(id|code|no|nr|num|number|ref|key|name) code label fahrzeug véhicule",),
    "depot": ("(vehicle|home|start|base)?depot(id|code|name|no)?",),
    "start": (f"*({_WORK}|tw|window|{_AVAILABLE})(start|from|early)(time)? earlieststart",),
    "end": (f"*({_WORK}|tw|window|{_AVAILABLE})(end|to|until|late)(time)? latest(end|return)",),
    "shift": (f"{_WORK}(time|hours|window)? availability",),
    "max_hours": (
        f"*max(imum)?({_WORK}|route|tour)(hours|time|duration|length)? "
        f"{_WORK}(length|duration|limit) (time|duration)limit",
    ),
    "fixed_cost": ("*(fixed|startup|setup|activation)costs? fixedcosts?perday fixkosten",),
    "distance_cost": ("*variablecosts?(per)? *(cost|rate|price)per(km|miles?)?",),
}
"""For roles that have no column by a name above. A note says what was taken for what."""
