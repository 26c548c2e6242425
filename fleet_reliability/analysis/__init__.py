"""From records to a failure history, and from that to answers.

Private: the public interface is `fleet_reliability.__all__`.
"""
