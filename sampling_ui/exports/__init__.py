"""What a viewer can take away: a link, a page that plays offline, the steps, and code."""
