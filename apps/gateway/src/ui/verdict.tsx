import type { JSX } from 'preact';
import type { Verdict } from '#libs/scoring';
import { Icon } from './icon.js';

/** What each verdict means, for someone who meets it for the first time. */
export const MEANINGS: Record<Exclude<Verdict, 'AC'>, string> = {
  WA: 'Your program ran, but its output is not the expected one.',
  PE: 'Your answers are right, but not laid out as the problem asks.',
  TLE: 'Your program ran out of time. Look for an endless loop, or a faster method.',
  MLE: 'Your program needed too much memory. Look for large arrays or endless recursion.',
  OLE: 'Your program printed far too much. Look for a loop that never stops printing.',
  RTE: 'Your program crashed, or ended with an error.',
  CE: 'Your program does not compile. Start with the first message below, and check the language chosen.',
  JE: "The fault is in the problem or the judge, not in your program, and it does not count against you. If it was a submit, the problem's owners are told.",
};

/** Where no one output is expected. */
export const MEANINGS_WITH_VALIDATOR: Partial<Record<string, Partial<typeof MEANINGS>>> = {
  validator: { WA: "Your program ran, but the problem's checker rejects its output." },
  interaction: {
    WA: "The problem's checker rejects what your program said to it.",
    TLE: 'Your program ran out of time. Flush your output after each line, or both sides wait for ever; and end the program when the exchange is over.',
  },
};

export function toneOf(verdict: Verdict): 'success' | 'warning' | 'danger' {
  return verdict === 'AC' ? 'success' : verdict === 'JE' || verdict === 'PE' ? 'warning' : 'danger';
}

export function Score({ verdict, score }: { verdict: Verdict; score: string }): JSX.Element {
  return (
    <span class={`epm-score epm-${toneOf(verdict)}`}>
      <Icon name={verdict === 'AC' ? 'check' : verdict === 'JE' ? 'alert-triangle' : 'x'} />
      {score}
    </span>
  );
}
