"""The wording of every step, and a skin for each output format."""
