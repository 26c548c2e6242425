"""Environments, models or years compared by the adaptation index."""
