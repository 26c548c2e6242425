"""The Repair card page: entering, finding and correcting cards."""
