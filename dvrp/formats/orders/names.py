"""What the columns of an orders file may be called. `text/titles.py` says how patterns match."""

from dvrp.formats.orders.fields import FIELDS

_KEY = "(id|code|no|nr|num|number|ref|reference|key|name)"
_OF_AN_ORDER = "(order|request|job|task|delivery|shipment|consignment|tracking|invoice|ticket)"
_OF_A_PLACE = "(client|customer|cust|shop|store|outlet|site|location|account|recipient|consignee)"
_SLOT = "(window|tw|timeslot|deliveryslot|slot)"
_AMOUNTS = "(quantity|qty|load|weight|volume|units|parcels|pallets)"

NAMES = {
    "latlon": ("lat(itude)?(lon|lng|long|longitude)",),
    "lat": ("latitude",),
    "lon": ("lng long longitude",),
    "x": ("xcoord xcoordinate coordx posx xpos easting",),
    "y": ("ycoord ycoordinate coordy posy ypos northing",),
    "id": (
        "id orderid orderno ordernr ordernumber requestid stopid jobid deliveryid",
        "order request reference ref customerid customerno custno no nr number node",
        "name customer customername client stop",
    ),
    "demand": (
        f"size {_AMOUNTS}",
        "amount",
        "*demand demand*",
        f"*{_AMOUNTS} *(packages|boxes|cartons|crates|cases|items|pieces|colli) ordersize kg "
        "gewicht menge aantal poids quantité peso cantidad",
        "*(weight|volume|load)(kgs|tons?|tonnes?|grams|pounds|lit(re|er)s|cbm)",
    ),
    "collect": (),
    "release": (
        "releasetime released releasedat",
        "ordertime ordered orderedat created createdat received receivedat placed "
        "placedat available availableat availablefrom timeavail requesttime requestedat",
        "time timestamp datetime",
    ),
    "date": ("orderdate releasedate createddate",),
    "service": (
        "servicetime serviceduration",
        "duration unload unloadtime unloading unloadingtime stoptime dwell dwelltime",
    ),
    "earliest": (
        f"earliest* *earliest *{_SLOT}(start|begin|from|open|early)s?(time|at)? ready(time|at) "
        f"(start|begin)(of)?(time)?{_SLOT} deliver(y|ytime)?(after|from|start) notbefore",
        "time(from|start) (from|start|open|opening)time opens?",
    ),
    "latest": (
        f"latest* *latest *{_SLOT}(end|stop|to|until|close|late)s?(time|at)? deadline* "
        f"end(of)?(time)?{_SLOT} deliver(y|ytime)?(by|before|to|until|end|deadline) notafter "
        "due(time|by|at)?",
        "duedate time(to|until|end) (to|until|end|close|closing)time closes?",
    ),
    "window": ("*window *timeslot deliveryslot tw",),
    "day": ("(delivery|service|visit|planned|plan|route|due)date",),
    "location": ("(location|matrix|place|site)id",),
    "kind": (),
    **{role: (field.titles,) for role, field in FIELDS.items()},
}
"""Two columns with equally good names for one role are an error."""

GUESSES = {
    "lat": ("*lat *latitude? lat* latitude* breite(ngrad)? breedtegraad",),
    "lon": ("*lon *lng *long *longitude? lon* lng* longitude* längengrad lengtegraad",),
    "x": ("*x *easting *xcoord(inate)?",),
    "y": ("*y *northing *ycoord(inate)?",),
    "id": (f"*{_OF_AN_ORDER}{_KEY}", f"*{_OF_A_PLACE}{_KEY} (stop|point|place){_KEY}"),
    "release": (
        "*release(time)? *order(ed|placed|received|created)?(at|on|time|timestamp|datetime) "
        "order(placed|received|created) creat(ed|ion)(on|time) time(ordered|oforder)",
    ),
    "service": ("*(service|unload|unloading|stop|visit|dwell|handling)(time|duration) timeonsite",),
}
"""For roles that have no column by a name above. A guess that fits two columns is not made."""

WINDOW_ROLES = ("earliest", "latest", "window")
PLACE_ROLES = ("x", "y", "lat", "lon", "latlon")
OF_A_PLACE = (*PLACE_ROLES, *WINDOW_ROLES, "service")
"""What a table of places may say in place of the orders."""

OF_A_STOP = ("latlon", *OF_A_PLACE, "location")
PICKUP = "pickup_"
"""A pickup has each role of a stop, with this in front."""

OF_ONE_END = {
    "latlon": ("coord(inate)?s gps",),
    "earliest": ("from after start ready", "time"),
    "latest": ("to until by before end",),
    "window": ("slot",),
    "location": (f"({_OF_A_PLACE}|place|point|node|stop){_KEY}?", "name"),
}
"""What may follow `pickup` or `dropoff` in a title, beside the names above."""

CUSTOMER = f"name stop *{_OF_A_PLACE}{_KEY}? (point|place){_KEY}"
PLACE_KEY = f"*{_OF_A_PLACE}{_KEY}? (point|place|stop|node|destination|shipto|address){_KEY}?"
ORDER_KEY = f"*{_OF_AN_ORDER}{_KEY}?"
ADDRESS = "*address address* *street *post(al)?code *zip(code)? plz adres(se)? *city *town"

ORDERS_SHEET = "(?i)order|deliver|job|shipment|demand|request|auftr|bestell|pedido|command"
PLACES_SHEET = "(?i)customer|client|location|place|address|store|shop|site|coord|kunde"
DEPOTS_SHEET = r"(?i)d[eé]p[oô]t|warehouse|\bhubs?\b"
"""These three are regular expressions, sought in the name of a worksheet or a file."""
