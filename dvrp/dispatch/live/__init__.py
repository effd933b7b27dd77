"""What happens between the slices: orders that are answered at once, and reports from the road."""
