Instance name : tiny
Solution
Route 0 : 3 1
Route  1 : 2 4
