import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Visit } from '#libs/accounts';
import { assetUrl } from './assets.js';
import { Form } from './form.js';
import { Icon } from './icon.js';
import { PageContext } from './page-state.js';
import type { Notice, PageReply } from './reply.js';

interface SiteSection {
  label: string;
  href: string;
  covers: RegExp;
}

const ADMIN: SiteSection = { label: 'Admin', href: '/admin', covers: /^\/admin/ };
const SECTIONS: SiteSection[] = [
  { label: 'Problems', href: '/', covers: /^\/(problems|$)/ },
  { label: 'Courses', href: '/courses', covers: /^\/courses/ },
  { label: 'Contests', href: '/contests', covers: /^\/contests/ },
  { label: 'Workspaces', href: '/work', covers: /^\/(work|templates)/ },
  {
    label: 'Projects',
    href: '/projects',
    covers: /^\/(projects|manage|pu(sh|ll)|import|verify|view|plans)/,
  },
  { label: 'Lists', href: '/lists', covers: /^\/(lists|favorites)/ },
  { label: 'Teams', href: '/teams', covers: /^\/teams/ },
  { label: 'Account', href: '/user', covers: /^\/user/ },
  { label: 'Help', href: '/help', covers: /^\/(help|guide|downloads)/ },
];

const CONTAINERS = {
  card: 'container-tight',
  column: 'container epm-column',
  wide: 'container-xl',
  bare: 'container-fluid',
  full: 'container-fluid epm-full',
};

function Header(): JSX.Element {
  const { visit, path } = useContext(PageContext);
  return (
    <header class="epm-header">
      <a class="epm-brand" href="/">
        <img src={assetUrl('logo.svg')} alt="" width="28" height="28" />
        EPM
      </a>
      {visit && (
        <nav aria-label="Site">
          {[...SECTIONS, ...(visit.actor.admin ? [ADMIN] : [])].map(({ label, href, covers }) => (
            <a href={href} aria-current={covers.test(path) ? 'page' : undefined}>
              {label}
            </a>
          ))}
        </nav>
      )}
      <div class="epm-tools">
        {visit && <span class="epm-who">{visit.actor.account}</span>}
        <button
          type="button"
          class="btn btn-icon btn-ghost-secondary"
          data-theme-switch
          aria-label="Switch between light and dark"
          title="Light or dark"
        >
          <Icon name="contrast" />
        </button>
        {visit && (
          <form method="post" action="/login/leave" data-forgets-drafts>
            <button class="btn btn-ghost-secondary">
              <Icon name="logout" />
              Sign out
            </button>
          </form>
        )}
      </div>
    </header>
  );
}

function describeRole({ role, actor, readWriteMember }: Visit): string {
  if (role === 'guest')
    return `You are a guest of ${actor.account}: you can look, but not change anything.`;
  if (!actor.readOnly) return `You are working for the team ${actor.account}.`;
  const who = readWriteMember ? `${readWriteMember} is working` : 'Nobody is working';
  return `${who} for the team ${actor.account}. You can look, or take over.`;
}

/** Shown on every page while a user is in an account that is not their own. */
function RoleBanner({ visit }: { visit: Visit }): JSX.Element {
  const { path } = useContext(PageContext);
  const { role, actor } = visit;
  return (
    <aside class="epm-role" aria-label="Current account">
      <Icon name={actor.readOnly ? 'eye' : 'users'} />
      <span class="me-auto">{describeRole(visit)}</span>
      {role === 'member' && actor.readOnly && (
        <Form action="/session/take-over" anyTab values={{ next: path }}>
          <button class="btn btn-sm btn-primary">Take over</button>
        </Form>
      )}
      <Form action="/session/switch" anyTab values={{ account: actor.user }}>
        <button class="btn btn-sm">Back to {actor.user}</button>
      </Form>
    </aside>
  );
}

function NoticeBox({ tone, text, code }: Notice): JSX.Element {
  return (
    <div class={`epm-callout epm-${tone} mb-3`} role={tone === 'success' ? 'status' : 'alert'}>
      <Icon name={tone === 'success' ? 'circle-check' : 'alert-triangle'} />
      <div>
        {text}
        {code && <code class="epm-copyable">{code}</code>}
      </div>
    </div>
  );
}

export function Layout({ title, body, width, island }: PageReply): JSX.Element {
  const { visit, notice } = useContext(PageContext);
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title} · EPM`}</title>
        <link rel="icon" href={assetUrl('logo.svg')} />
        <script src={assetUrl('theme.js')} />
        <link rel="stylesheet" href={assetUrl('site.css')} />
        <script type="module" src={assetUrl('site.js')} />
        {island && <link rel="stylesheet" href={assetUrl(`${island}.css`)} />}
        {island && <script type="module" src={assetUrl(`${island}.js`)} />}
      </head>
      <body>
        <a class="visually-hidden-focusable epm-skip" href="#main">
          Skip to the content
        </a>
        {width !== 'bare' && <Header />}
        {width !== 'bare' && visit && visit.role !== 'self' && <RoleBanner visit={visit} />}
        <main id="main" class={`${CONTAINERS[width]} py-4`} tabindex={-1}>
          {notice && <NoticeBox {...notice} />}
          {body}
        </main>
      </body>
    </html>
  );
}
