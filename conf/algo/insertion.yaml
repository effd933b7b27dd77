# A baseline with no search: new requests join the last plan, largest first, each where it adds least.
_target_: dvrp.solvers.Insertion
