share: 0.7 # T_CO
