"""Representations, with one file for each class and one for each question that can be asked of them."""
