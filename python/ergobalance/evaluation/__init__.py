"""The one check and the one scoring that every line passes through."""
