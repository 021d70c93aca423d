"""Graphs, matchings, blossoms and certificates: what every other layer shares."""
