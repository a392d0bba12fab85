"""The paper's method: walls and nested sets, flags, torus points, and residues on Sage's Laurent series."""
