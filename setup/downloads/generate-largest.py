# Turns a .in file into what a solution reads. A line "!!random N SEED" becomes a test of N
# numbers, other lines that start with !! are dropped, and the rest are copied.
import sys

for line in sys.stdin:
    if line.startswith("!!random "):
        n, seed = map(int, line.split()[1:])
        # Not the random module, whose numbers may change with the version of Python.
        values = [seed := seed * 48271 % 2147483647 for _ in range(n)]
        print(n, *values, sep="\n")
    elif not line.startswith("!!"):
        sys.stdout.write(line)
