"""The Blattner sum, the planner that chooses how to evaluate it, and one module for each algorithm."""
