# An ICPC output validator, run as: validator INPUT ANSWER FEEDBACK_DIRECTORY < OUTPUT
# Status 42 accepts and 43 rejects; any other is a Judge Error.
import re
import sys
from pathlib import Path


def reject(reason):
    # The student sees teammessage.txt; only the staff see judgemessage.txt.
    Path(sys.argv[3], "teammessage.txt").write_text(reason + "\n")
    sys.exit(43)


n, *values = map(int, Path(sys.argv[1]).read_bytes().split())
# As bytes, since an output need not be valid text.
answer = sys.stdin.buffer.read().strip()
if not re.fullmatch(rb"[0-9]{1,9}", answer) or not 1 <= int(answer) <= n:
    reject("The output is not a place.")
if values[int(answer) - 1] < max(values):
    reject("There is a larger number.")
sys.exit(42)
