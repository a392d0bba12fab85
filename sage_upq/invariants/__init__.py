"""What can be asked of a representation, with one file for each question."""
