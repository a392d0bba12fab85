"""The compiled kernels, a folder for each, and the modular arithmetic that they share. Plain integers; no Sage."""
