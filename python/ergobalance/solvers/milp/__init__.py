"""The paper's mixed-integer model, solved or written by HiGHS."""
