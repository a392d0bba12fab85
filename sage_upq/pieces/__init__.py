"""Formulas with periodic terms, and functions on a ray that are given by one formula on each piece."""
