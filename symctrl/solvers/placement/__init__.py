"""State feedback and observers, designed by placing their poles."""
