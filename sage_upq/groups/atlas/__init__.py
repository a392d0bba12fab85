"""Text for the Atlas of Lie Groups software, and from it."""
