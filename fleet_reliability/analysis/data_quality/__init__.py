"""What is wrong in the records, and what it does to the results."""
