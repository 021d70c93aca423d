"""The paper, one module per lemma, in plain Python."""
