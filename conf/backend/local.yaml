_target_: dvrp.lab.backends.Local
