"""Train the transducer: its tables, its memory and its network."""
