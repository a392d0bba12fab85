"""Power series in the simple roots, cut at a height."""
