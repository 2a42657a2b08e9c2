export const PROBLEM = { project: 'course', problem: 'sum' };
export const ACCOUNTS = Array.from({ length: 20 }, (_, index) => `student${index + 1}`);

const [FIRST, SECOND] = ['00-000-sum', '01-000-sum'];

/** The filter drops the first line, with which each solution signs its output. */
export const PROBLEM_FILES = {
  [`${FIRST}.in`]: '1 2\n',
  [`${FIRST}.ftest`]: '3\n',
  [`${SECOND}.in`]: '5 7\n',
  [`${SECOND}.ftest`]: '12\n',
  'submit-sum.run': `${FIRST}.in\n${SECOND}.in\n`,
  'sum.optn': JSON.stringify({ stime: '2', sptime: '2', 'scoring-sign': '-sign' }),
  '+sources+/filter-sum.c': `#include <stdio.h>
int main(void) {
  FILE *output = fdopen(3, "r");
  for (int c, signature = 1; (c = getc(output)) != EOF; signature &= c != '\\n')
    if (!signature) putchar(c);
}
`,
};

const CORRECT = 'Completely Correct';
/** How long a slow solution holds its worker, at the least. */
export const SLOW_MS = 2000;

/** A solution that passes the first test. Given the second, it runs `then`. */
function python(serial, { seconds = 0, then = 'print(a + b)' } = {}) {
  const source = `import sys, time
print('entry ${serial}', flush=True)
time.sleep(${seconds})
a, b = map(int, input().split())
if a == 1: print(a + b)
else: ${then}
`;
  return { fileName: 'sum.py', source };
}

function c(serial, sum) {
  const source = `#include <stdio.h>
int main(void) {
  int a, b;
  if (scanf("%d %d", &a, &b) == 2) printf("entry ${serial}\\n%d\\n", ${sum});
}
`;
  return { fileName: 'sum.c', source };
}

/** `tests` has each test's whole .sout and the first line of its .score. */
function earns(serial, verdict, score, secondOutput) {
  const tests = {
    [FIRST]: { sout: `entry ${serial}\n3\n`, score: CORRECT },
    [SECOND]: { sout: `entry ${serial}\n${secondOutput}`, score },
  };
  return { verdict, tests };
}

const right = (n, seconds) => ({ ...python(n, { seconds }), ...earns(n, 'AC', CORRECT, '12\n') });
const rightInC = (n) => ({ ...c(n, 'a + b'), ...earns(n, 'AC', CORRECT, '12\n') });
const broken = (n) => ({ ...c(n, 'a +'), verdict: 'CE', tests: {} });
const wrong = (n, seconds) => ({
  ...python(n, { seconds, then: `print(${100 + n})` }),
  ...earns(n, 'WA', 'Incorrect Output', `${100 + n}\n`),
});
const signed = (n) => ({
  ...python(n, { then: "print('+12')" }),
  ...earns(n, 'PE', 'Format Error', '+12\n'),
});
const failing = (n) => ({
  ...python(n, { then: `sys.exit(${2 + (n % 100)})` }),
  ...earns(n, 'RTE', `Command Failed with Exit Code ${2 + (n % 100)}`, ''),
});
const endless = (n) => ({
  ...python(n, { then: 'time.sleep(60)' }),
  ...earns(n, 'TLE', 'Wall Time Limit (5.000 sec) Exceeded', ''),
});

const QUICK = [right, wrong, failing, rightInC, broken, signed];
const MIX = [...QUICK, endless, ...QUICK, ...QUICK];

/** Makes submissions, no two alike, each with what must become of it. */
export class Entries {
  all = [];
  mixed = 0;

  /** The next of the mix of verdicts. */
  ordinary(count) {
    return this.make(count, (serial) => MIX[this.mixed++ % MIX.length](serial));
  }

  /** They sleep, so that a fault finds them running. */
  slow(count) {
    return this.make(count, (serial) => (serial % 2 ? right : wrong)(serial, SLOW_MS / 2000));
  }

  make(count, solution) {
    return Array.from({ length: count }, () => {
      const serial = this.all.length + 1;
      const account = ACCOUNTS[serial % ACCOUNTS.length];
      // `ids` gains each ID that a gateway acknowledges it with.
      const entry = { serial, account, key: `entry-${serial}`, ids: [], ...solution(serial) };
      this.all.push(entry);
      return entry;
    });
  }
}
