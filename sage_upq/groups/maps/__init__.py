"""Subgroups as linear maps on weights: checking one, and finding the symmetric ones."""
