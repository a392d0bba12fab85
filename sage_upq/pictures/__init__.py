"""The picture of the K-types of a representation."""
