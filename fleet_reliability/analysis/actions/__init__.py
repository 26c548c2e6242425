"""What to do, what it is worth, and whether what was done has worked."""
