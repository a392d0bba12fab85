"""The public classes of representations. A method reads its input, and hands the question to a lower package."""
