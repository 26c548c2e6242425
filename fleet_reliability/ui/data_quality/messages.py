"""Words that the page's remedies share."""

UNDO_HINT = "It can be undone on the Import and export page."
