"""The named constants of a typed formula: finding them, changing them, and adding new ones."""
