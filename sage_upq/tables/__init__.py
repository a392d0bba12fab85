"""Tables of K-types: how one is listed, kept and written out."""
