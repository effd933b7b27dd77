include: [table2_evaluations, table2_timed]
