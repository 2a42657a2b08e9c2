import { range } from './statistics.js';

export const PROJECT = 'bench';

let serial = 0;
/** Every source holds one, as code and not as a comment, so that no cache has seen it. */
export const nextSerial = () => ++serial;

export const accepted = ({ tests }) => ({ verdict: 'AC', testsRun: tests.length });

/** The first is a sample. They sort in the order in which they are run. */
export function testName({ name }, index) {
  return `${index === 0 ? '00' : '01'}-${String(index).padStart(4, '0')}-${name}`;
}

export function filesOf(problem) {
  const { name, statement, tests } = problem;
  const files = tests.flatMap(({ input, answer }, index) => [
    [`${testName(problem, index)}.in`, input],
    [`${testName(problem, index)}.ftest`, answer],
  ]);
  return { [`${name}.md`]: `# ${name}\n\n${statement}\n`, ...Object.fromEntries(files) };
}

export function sumProblem(name, testCount) {
  return {
    name,
    statement: 'Read two integers $a$ and $b$, and print $a + b$.',
    tests: range(testCount).map((a) => ({ input: `${a} ${a + 7}\n`, answer: `${2 * a + 7}\n` })),
  };
}

/** A submission, with what must become of it. `write` makes its source of a serial number. */
export function entryOf(problem, account, fileName, write, expected = accepted(problem)) {
  const number = nextSerial();
  const label = `${fileName} number ${number}`;
  return { problem: problem.name, account, label, fileName, source: write(number), expected };
}

export function sumInC(problem, account) {
  const write = (number) => `#include <stdio.h>
int serial = ${number};
int main(void) {
  int a, b;
  if (scanf("%d %d", &a, &b) != 2) return 1;
  printf("%d\\n", a + b);
  return 0;
}
`;
  return entryOf(problem, account, 'sum.c', write);
}

export function sumInPython(problem, account, { isWrong = false } = {}) {
  const write = (number) => `SERIAL = ${number}
a, b = map(int, input().split())
print(a ${isWrong ? '-' : '+'} b)
`;
  const expected = isWrong ? { verdict: 'WA', testsRun: 1 } : undefined;
  return entryOf(problem, account, 'sum.py', write, expected);
}

/** The same source each time. */
export function sleeperInC(problem, account, sleepMs) {
  const write = () => `#include <stdio.h>
#include <unistd.h>
int main(void) {
    long a, b;
    usleep(${sleepMs} * 1000);
    return scanf("%ld %ld", &a, &b) != 2 || printf("%ld\\n", a + b) < 0;
}
`;
  return entryOf(problem, account, 'sum.c', write);
}

export const PRIMES = {
  name: 'primes',
  statement: 'Count the primes below $n$.',
  tests: [{ input: '20000000\n', answer: '1270607\n' }],
};

/** CPU-bound, and with more data than a core's own cache holds, so that a neighbour can slow it. */
export function sieveInC(account) {
  const write = (number) => `#include <stdio.h>
#include <stdlib.h>
int serial = ${number};
int main(void) {
  long n, count = 0;
  if (scanf("%ld", &n) != 1) return 1;
  char *composite = calloc(n, 1);
  for (long i = 2; i < n; i++) {
    if (composite[i]) continue;
    count++;
    for (long j = 2 * i; j < n; j += i) composite[j] = 1;
  }
  printf("%ld\\n", count);
  return 0;
}
`;
  return entryOf(PRIMES, account, 'primes.c', write);
}
