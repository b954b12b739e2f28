"""Reports as workbooks and tables that can be read back."""
