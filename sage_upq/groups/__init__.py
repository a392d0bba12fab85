"""
Groups, their root data and coordinates, and K-types.

Inside the package a weight is a tuple of integers, *twice* its coordinates on the weight lattice:
the usual entries for U(p,q), and the coefficients of the fundamental weights for the other forms.
"""
