import type { Privilege } from '#libs/projects';
import type { Scope } from '#libs/store';

/** `depth` is that of the narrowest scope in which a rule can give the privilege. */
export const MEANINGS: Record<Privilege, { kind: string; text: string; depth: Scope['length'] }> = {
  show: { kind: 'Solving', text: 'See the title', depth: 2 },
  view: { kind: 'Solving', text: 'Read the statement, samples and statistics', depth: 2 },
  submit: { kind: 'Solving', text: 'Read, run and submit', depth: 2 },
  'pull-new': { kind: 'Solving', text: 'Pull a problem', depth: 2 },
  're-pull': { kind: 'Solving', text: 'Pull its later versions', depth: 2 },
  'first-failed': { kind: 'Seeing more', text: "See a submit's first failed test", depth: 2 },
  'pull-all': { kind: 'Seeing more', text: 'See hidden tests and sources, and verify', depth: 2 },
  'view-submissions': { kind: 'Seeing more', text: "See other accounts' submissions", depth: 2 },
  download: { kind: 'Seeing more', text: 'Download everything, hidden tests too', depth: 2 },
  'copy-from': { kind: 'Seeing more', text: 'Copy everything to another project', depth: 2 },
  owner: { kind: 'Managing', text: 'Everything, and change these rules', depth: 2 },
  block: { kind: 'Managing', text: 'Block and unblock', depth: 2 },
  'push-new': { kind: 'Managing', text: 'Push or import a new problem', depth: 1 },
  're-push': { kind: 'Managing', text: 'Push or import a new version', depth: 2 },
  'copy-to': { kind: 'Managing', text: 'Copy problems here', depth: 1 },
  'create-project': { kind: 'Managing', text: 'Create a project', depth: 0 },
  'publish-own': { kind: 'Lists', text: "Publish a list, or replace one's own", depth: 1 },
  'publish-all': { kind: 'Lists', text: "Replace anyone's", depth: 1 },
  'unpublish-own': { kind: 'Lists', text: "Unpublish one's own", depth: 1 },
  'unpublish-all': { kind: 'Lists', text: "Unpublish anyone's", depth: 1 },
};

export function privilegesAt(scope: Scope): Privilege[] {
  return (Object.keys(MEANINGS) as Privilege[]).filter(
    (privilege) => scope.length <= MEANINGS[privilege].depth,
  );
}
