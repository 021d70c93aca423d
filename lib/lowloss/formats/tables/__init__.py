"""From text to columns of labels, numbers and times."""
