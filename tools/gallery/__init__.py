"""The making of the pictures in the gallery."""
