"""The questions about a Blattner sum, and the planner that chooses an algorithm for each."""
