import { directoryOf } from './environment.js';

export const HIDDEN_INPUT = '70001 70002';
export const HIDDEN_ANSWER = '140003';

/** The problem "sum", with one sample and two hidden tests. A null leaves a file out. */
export function sumProblem(changes = {}) {
  const files = {
    '00-000-sum.in': '1 2\n',
    '00-000-sum.ftest': '3\n',
    '01-000-sum.in': `!!## Past 16 bits.\n${HIDDEN_INPUT}\n`,
    '01-000-sum.ftest': `${HIDDEN_ANSWER}\n`,
    '01-001-sum.in': '5 5\n-1 1\n',
    '01-001-sum.ftest': '10\n0\n',
    'sample-sum.run': '00-000-sum.in\n',
    'submit-sum.run': '00-000-sum.in\n01-000-sum.in\n01-001-sum.in\n',
  };
  return directoryOf({ ...files, ...changes }, 'sum');
}

/** A right solution in C, which runs `first` before it and `each` before each sum. */
export function cSum({ first = '', each = '' } = {}) {
  return `#define _GNU_SOURCE
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
int main(void) {
  ${first}
  long long a, b;
  while (scanf("%lld %lld", &a, &b) == 2) { ${each} printf("%lld\\n", a + b); }
}
`;
}

export const PYTHON_SUM = 'import sys\nfor line in sys.stdin: print(sum(map(int, line.split())))\n';

export const JAVA_SUM = `public static void main(String[] args) throws Exception {
  java.util.Scanner in = new java.util.Scanner(System.in);
  while (in.hasNextLong()) System.out.println(in.nextLong() + in.nextLong());
}`;
