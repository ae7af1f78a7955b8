Route #1: 1 2
Route #2: 3
Unassigned: 1
Cost 9
