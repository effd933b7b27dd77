# Figure 11 has the runs that Figures 1, 9 and 10 are drawn from.
include: [figure11]
