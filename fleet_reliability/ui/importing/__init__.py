"""The widgets of the Import and export page."""
