"""The trials behind the notebooks: each function runs one and returns what it measured."""
