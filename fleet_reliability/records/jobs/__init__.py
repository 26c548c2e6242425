"""Work orders and cards: entering, correcting and finding them."""
