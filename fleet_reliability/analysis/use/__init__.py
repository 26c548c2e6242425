"""How much vehicles run, what they burn, and how often they are there to be used."""
