"""The Blattner sum, of which every count is a value: its data, the structure found in them, and its terms."""
