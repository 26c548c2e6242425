"""Life data: distributions, their fits and intervals, and tests of fit."""
