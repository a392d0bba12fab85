"""Where the multiplicity is one formula: the density, the Kirwan cone, regions of polynomiality and covers."""
