import type { ComponentChildren } from 'preact';
import { page, type PageReply } from '../../ui/reply.js';

export const ADMIN_PATHS = {
  Queue: '/admin',
  Users: '/admin/users',
  Blocking: '/admin/blocking',
  Message: '/admin/message',
  'Audit log': '/admin/log',
  'Bull Board': '/admin/bull',
} as const;

export function adminPage(
  tab: keyof typeof ADMIN_PATHS,
  content: ComponentChildren,
  options: Partial<PageReply> = {},
): PageReply {
  const body = (
    <>
      <h1 class="mb-2">Administration</h1>
      <nav class="epm-tabs" aria-label="Administration">
        {Object.entries(ADMIN_PATHS).map(([label, href]) => (
          <a href={href} aria-current={label === tab ? 'page' : undefined}>
            {label}
          </a>
        ))}
      </nav>
      {content}
    </>
  );
  return page(`${tab} · Administration`, body, { island: 'admin', width: 'wide', ...options });
}
