"""The Work orders page: the board, and one order."""
