"""The rules that a line must keep, beyond the links between its tasks."""
