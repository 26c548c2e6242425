"""Computations that several analyses share. No analysis imports another for them."""
