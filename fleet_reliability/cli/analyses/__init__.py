"""One module an analysis: its `command`, with the options that are its own."""
