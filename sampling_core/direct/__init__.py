"""Methods whose draws are independent, and so are made all at once as arrays."""
