"""One module per figure: ``CAPTION``, and ``draw(table)``, which uses the table alone."""
