"""Which tasks to redesign: a search over sets of tasks, which solves each changed problem."""
