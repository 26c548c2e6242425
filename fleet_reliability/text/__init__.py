"""Facts as words: messages, column headings, and the formats of numbers and names.

Private: the public interface is `fleet_reliability.__all__`.
"""
