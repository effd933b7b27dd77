Route #1: 17 3
Route #2: 4
Route #3: 8 16 14 11
Route #4: 12 15 7
Cost: 122.75
Unserved: 9 13 6 10 5
Cutoff: 1
