"""
The sweep: Jeffrey-Kirwan residues in type A, on plain integers. No Sage here.

``docs/algorithm.md`` explains the method and its words (position, entry, state, move).
"""
