_target_: dvrp.lab.backends.Dask
address: null # a scheduler's; without one, a cluster is started on loopback
