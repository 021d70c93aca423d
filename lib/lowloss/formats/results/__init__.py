"""What is done with a matching: checked, saved, written as a table, or drawn."""
