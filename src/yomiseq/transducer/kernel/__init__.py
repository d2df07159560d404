"""The network and the beam search in C, for a CPU. docs/speed.md maps its files."""
