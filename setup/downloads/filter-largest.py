# Reads the test on standard input and a solution's output on descriptor 3, and writes the number
# at the place that it names, which is the same for every right answer. No output may make a
# filter fail: that would be a Judge Error.
import re
import sys

n, *values = map(int, sys.stdin.buffer.read().split())
# As bytes, since an output need not be valid text.
answer = re.sub(rb"(?m)^!!.*", b"", open(3, "rb").read()).strip()
place = int(answer) if re.fullmatch(rb"[0-9]{1,9}", answer) else 0
print(values[place - 1] if 1 <= place <= n else "not a place")
