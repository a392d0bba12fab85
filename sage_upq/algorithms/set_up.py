"""
The rough seconds that each algorithm takes to give a floor or a price in a small group, the first time.

They count as spent when a race begins, so they are the order in which the algorithms get their first turns. A quick
answer never starts the later ones. The ``planner`` benchmark has the effect of a change.
"""

#: Where these apply, nearly nothing is faster.
CARTAN_PRODUCTS = 0.0001
SCHMIDS_TABLE = 0.0002
SYMMETRIC_POWERS = 0.0002

SWEEP = 0.0002
VERTICES = 0.0002
FREUDENTHAL = 0.00025
MORRIS = 0.00025
EXPANSION = 0.0003
TRANSFER_MATRIX = 0.0004
TWO_MODES = 0.0005
LEVI = 0.001
SCHMID = 0.002
SUBTRACTION = 0.002
DETERMINANT = 0.006
#: It needs the lattice of the graded vectors, from Sage.
VERTICES_BY_DEGREE = 0.006
LATTE_UNASKED = 0.007
LATTE = 0.01
RESIDUES = 0.012
