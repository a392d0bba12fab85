"""Power series in the simple roots, cut at a height: by weights, or by the types of a Levi factor."""
