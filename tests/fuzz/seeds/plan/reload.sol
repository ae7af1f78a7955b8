Route #1: 1 0 2 0 3
Cost: 33
Comment: a
