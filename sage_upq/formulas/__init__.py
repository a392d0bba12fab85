"""The theorems that turn a representation into a signed list of Blattner sums."""
