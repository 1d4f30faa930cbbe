"""The rules of each task, or family of tasks. A solver names its module with `rules_in`."""
