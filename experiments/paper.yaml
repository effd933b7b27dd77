include: [table4, table6, table8, table2, figures]
