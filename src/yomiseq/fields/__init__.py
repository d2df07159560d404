"""Cuts a cell that holds a person, a firm or an address into parts, and reads each in its role."""
