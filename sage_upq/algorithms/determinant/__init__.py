"""
The determinant, for U(p,q), SO(p,q) and Sp(p,q): small real rank at any rank.

K has a short and a long factor. The sum over the long factor's Weyl group is a determinant, which a walk expands
into a signed list of points. What is left is a partition function of the short factor's rank.
"""
