# Each solver's default effort: for the paper's, about a million evaluations a run.
scale: 1.0
seconds: null
