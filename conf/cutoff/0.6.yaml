share: 0.6 # T_CO
