"""
The vertex sum: Jeffrey-Kirwan residues for any vectors, after each pole has been moved by a generic weight.

``docs/algorithm.md`` explains the method.
"""
