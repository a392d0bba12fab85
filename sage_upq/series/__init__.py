"""Discrete series, with one file for each question that can be asked of one."""
