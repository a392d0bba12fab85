"""Root data, their chambers, parabolic subalgebras and orbits, on plain integers."""
