"""The app's pages, the settings in their URLs, and the lessons, each of which holds a link."""
