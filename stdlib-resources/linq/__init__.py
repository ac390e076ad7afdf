"""Workflows in the vocabulary of Automata's LINQ SDK: a script builds a graph of tasks, and lpdl derives the steps."""
