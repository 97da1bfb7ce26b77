"""Figures, verdicts and charts in words and data, for the window, the command and the PDF."""
