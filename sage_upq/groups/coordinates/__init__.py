"""Between the weights that a user types or sees, and those of the root datum."""
