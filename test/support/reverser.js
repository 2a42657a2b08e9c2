/** A right solution of the problem in ../shared/data/reverser. */
export const REVERSER = `import re, sys
for line in sys.stdin:
    words = re.findall("[A-Za-z]+", line)
    print(re.sub("[A-Za-z]+", lambda _: words.pop(), line), end="")
`;
