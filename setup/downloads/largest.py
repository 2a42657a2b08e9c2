# Prints the place of a largest number.
import sys

# One read is much faster than input() for each line, and line breaks do not matter to it.
# An interactive problem cannot be read this way: use input() and print(..., flush=True).
n, *values = map(int, sys.stdin.buffer.read().split())
print(values.index(max(values)) + 1)
