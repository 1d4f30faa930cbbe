"""Systems in discrete time. Their stability is worked in `stability`, beside that in continuous time."""
