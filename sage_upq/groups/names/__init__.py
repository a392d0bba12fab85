"""Between the name of a group, or its diagram, and its form."""
