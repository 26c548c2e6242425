"""The remedies that the Data quality page offers."""
