"""What long computations share: limits, progress bars and threads. No Sage here."""
