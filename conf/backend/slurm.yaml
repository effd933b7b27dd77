# `workers` jobs of one core each. The keys under `cluster` are dask_jobqueue.SLURMCluster's.
# One that is null is taken from the site's jobqueue.yaml.
_target_: dvrp.lab.backends.Slurm
replacements: 5 # how often each job is submitted anew when it ends, as at its walltime
cluster:
  interface: lo # name the network that the nodes share, such as ib0
  queue: null
  account: null
  walltime: "02:00:00"
  cores: 1
  memory: 2GB
