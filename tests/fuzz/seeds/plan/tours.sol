the best solution's fitness is 
20
the sequence of best solution is following
0 1 2 0
0 3 0
