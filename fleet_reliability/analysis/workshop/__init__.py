"""Where workshop time goes: labour, downtime, bays and availability."""
