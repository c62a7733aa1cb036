"""From the text of cells to names, numbers and dates."""
