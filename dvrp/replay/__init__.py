"""One day's plan as a page that plays it back."""
