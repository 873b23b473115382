"""The teaching text of each page: its idea and its examples."""
