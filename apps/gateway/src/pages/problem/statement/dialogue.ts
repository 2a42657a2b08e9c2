import type { Excerpt } from '#libs/text';

export interface Turn {
  /** `pass` divides two runs of the program. */
  speaker: 'judge' | 'program' | 'pass';
  lines: Excerpt['lines'];
}

export interface Dialogue {
  turns: Turn[];
  more: boolean;
}

const SPEAKERS: Record<string, Turn['speaker']> = { '<': 'judge', '>': 'program' };

/** Reads a .interaction file. A line with no mark goes on with the last speaker. */
export function dialogueOf({ lines, more }: Excerpt): Dialogue {
  const marked = lines.filter(({ text }) => /^[<>]./.test(text));
  const markLength = marked.every(({ text }) => text[1] === ' ') ? 2 : 1;
  const turns: Turn[] = [];
  for (const { text, cut } of lines) {
    if (text.trim() === '') continue;
    const last = turns.at(-1);
    const named = text.trim() === '---' ? 'pass' : SPEAKERS[text.charAt(0)];
    const speaker = named ?? (last?.speaker === 'program' ? 'program' : 'judge');
    const line = { text: named ? text.slice(markLength) : text, cut };
    if (last?.speaker === speaker) last.lines.push(line);
    else turns.push({ speaker, lines: [line] });
  }
  return { turns, more };
}
