"""Reading the arguments that name a representation, and saying what is wrong with them."""
