"""Where the money goes, and when a vehicle is dearer to keep than to replace."""
