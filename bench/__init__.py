"""Benchmarks of qvrp. They share no code with the solver, so that they can catch its mistakes."""
