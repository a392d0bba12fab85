"""The one reader of input: numbers, vectors and blocks, given as objects or as text."""
