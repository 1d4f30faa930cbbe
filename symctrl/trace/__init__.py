"""Solutions as data: steps, the claims they make, and the checking of those claims."""
