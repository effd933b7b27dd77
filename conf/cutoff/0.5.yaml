share: 0.5 # T_CO
