import type { Selection } from '#libs/judge';
import type { Submission } from '#libs/store';

export function selectionOf({ trial, run }: Submission): Selection {
  return trial ?? (run ? { run } : 'submit');
}
