"""The rules, measures and layouts."""
