"""One file per command. These parse and print; the logic lives below."""
