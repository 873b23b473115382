"""Numbers and messages as the page writes them."""
