"""The problem, the line and the result, in the user's units."""
