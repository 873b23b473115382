"""The gallery: every example and lesson as a small picture of its scene."""
