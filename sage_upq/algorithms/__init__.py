"""The ways to evaluate a Blattner sum, one module for each. None of them knows how it is chosen."""
