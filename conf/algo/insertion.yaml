# A baseline with no search: new requests join the last plan, largest first, each where it adds least.
_target_: dvrp.solvers.Insertion
fleet_balance: 0 # the share of the time for which a vehicle is already busy that counts against it
