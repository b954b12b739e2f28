"""A two-sided line: each position has a left and a right operator, who may wait for each other.

A task's station is its position. Risks and limits are each operator's, and a task for a crew of two
counts for both.
"""
