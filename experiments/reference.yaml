# The results in outputs/reference: every table, with the seeds that have been computed for it.
include: [reference/solvers, reference/table4]
