"""The people table, the skills matrix, and the table of people's own times."""
