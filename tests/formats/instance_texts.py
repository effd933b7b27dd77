"""Small benchmark files, and the ways in which people save them."""

import re
from pathlib import Path

from dvrp import read

WINDOWS = """NAME: tiny
TYPE: VRPTW
DIMENSION: 3
VEHICLES: 2
CAPACITY: 20
SERVICE_TIME: 5
NODE_COORD_SECTION
0 0 0
1 3 4
2 6.5 8
DEMAND_SECTION
0 0
1 7
2 4
TIME_WINDOW_SECTION
0 0 200
1 10 20
2 30 90
DEPOT_SECTION
0
-1
EOF
"""
SOLOMON = """tiny

VEHICLE
NUMBER CAPACITY
2 20

CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
0 0 0 0 0 200 0
1 3 4 7 10 20 5
2 6.5 8 4 30 90 5
"""
MATRIX = """NAME: table
TYPE: CVRP
DIMENSION: 4
CAPACITY: 10
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
0 1 2 3
7 0 4 5
2 4 0 6.5
3 5 6.5 0
DEMAND_SECTION
1 0
2 3
3 4
4 5
DEPOT_SECTION
1
-1
EOF
"""
FLEET = """NAME: mixed
TYPE: MDVRPTW
DIMENSION: 4
VEHICLES: 3
VEHICLES_MAX_DURATION: 60
VEHICLES_UNIT_DISTANCE_COST: 2
NODE_COORD_SECTION
1 0 0
2 20 0
3 3 4
4 20 6.5
DEMAND_SECTION
3 4
4 8
TIME_WINDOW_SECTION
1 0 100
2 20 150
3 0 100
4 0 150

CAPACITY_SECTION
1 5
2 5
3 9
VEHICLES_FIXED_COST_SECTION
1 10
2 10
3 30
VEHICLES_DEPOT_SECTION
1 1
2 1
3 2
DEPOT_SECTION
1
2
EOF
"""
CORDEAU = """6 3 2 2
0 10
50 12
1 3 4 2 7 1 2 1 2 0 40
2 18.5 3 2 6 1 2 1 2 10 70
3 0 0 0 0 0 0 0 100
4 20 0 0 0 0 0 0 100
"""
LI_LIM = """2 20 1
0 0 0 0 0 500 0 0 0
1 6 8 -5 0 200 10 3 0
2 0 4.5 7 20 300 2 0 4
3 3 4 5 0 90 10 0 1
4 0 9 -7 30 400 3 2 0
"""
BACKHAULS = """NAME: returns
TYPE: VRPB
DIMENSION: 4
CAPACITY: 10
NODE_COORD_SECTION
1 0 0
2 1 0
3 1 40.4
4 2 0
DEMAND_SECTION
1 0
2 8
3 0
4 2
BACKHAUL_SECTION
1 0
2 0
3 9
4 0
EOF
"""
PRIZES = WINDOWS.replace("VRPTW", "PCVRPTW").replace(
    "DEPOT_SECTION", "PRIZE_SECTION\n0 0\n1 0\n2 3.5\nDEPOT_SECTION"
)
ALLOWED = WINDOWS.replace("VEHICLES: 2", "VEHICLES: 3").replace(
    "DEPOT_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 1\n2 1\n3 1 2\nDEPOT_SECTION"
)
TOUR = """NAME : square
TYPE : TSP (A. Author)
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 3 0
4 0 4.0
EOF
"""
SAVED = {
    "marked": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "mixed line ends": lambda text: text.replace("\n", "\r\n", 9).encode(),
    "carriage returns": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").replace("\n", "\t\n").encode(),
    "lower case": lambda text: text.lower().encode(),
    "blank lines": lambda text: f"\n{text}".replace("\n", "\n\n ").encode(),
    "colons after sections": lambda text: text.replace("_SECTION", "_SECTION :").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "decimal commas": lambda text: re.sub(r"(?<=\d)\.", ",", text).encode(),
}


def read_text(content, **options):
    Path("file.txt").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read("file.txt", **options)
