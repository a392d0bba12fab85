"""Groups, their root data and coordinates, and K-types."""
