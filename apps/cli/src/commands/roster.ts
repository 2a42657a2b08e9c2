import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { hasCode, messageOf, Refusal } from '#libs/errors';
import { MAX_ROSTER_BYTES, readRoster, type Roster, type Student } from '#libs/rosters';
import { counted } from '#libs/text';
import { EXIT } from '../exit-status.js';
import { complain, print, printJson, tell } from '../terminal/output.js';

function table(students: Student[]): string {
  const widthOf = (key: 'name' | 'email'): number =>
    students.reduce((most, student) => Math.max(most, student[key].length), 0);
  const [names, emails] = [widthOf('name'), widthOf('email')];
  return students
    .map(({ name, email, section }) =>
      `${name.padEnd(names)}  ${email.padEnd(emails)}  ${section}`.trimEnd(),
    )
    .join('\n');
}

/** Runs `epm roster check`, and returns the exit status. */
export async function checkRoster(path: string, flags: { json?: boolean }): Promise<number> {
  let content: Buffer;
  try {
    // One byte past the limit at most, so that a huge file is refused as quickly as any.
    content = await buffer(createReadStream(path, { end: MAX_ROSTER_BYTES }));
  } catch (error) {
    const reason = hasCode(error, 'ENOENT') ? 'there is no such file' : messageOf(error);
    complain(`Cannot read ${path}: ${reason}.`);
    return EXIT.fault;
  }

  let roster: Roster;
  try {
    roster = await readRoster(content, path);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    complain(error.message);
    if (flags.json) printJson([]);
    return EXIT.negative;
  }

  const { students, faults, notes } = roster;
  if (flags.json) printJson(students.map(({ name, email, section }) => ({ name, email, section })));
  else if (students.length > 0) print(table(students));
  for (const note of notes) tell(`${path}: ${note}`);
  for (const { row, text } of faults) complain(`${path}, row ${row}: ${text}`);
  if (!flags.json)
    tell(`${counted(students.length, 'student')}, ${counted(faults.length, 'faulty row')}.`);
  return faults.length > 0 ? EXIT.negative : EXIT.success;
}
