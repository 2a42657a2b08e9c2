import type { ComponentChildren } from 'preact';
import { Tabs } from '../../ui/navigation.js';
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
      <Tabs label="Administration" tabs={Object.entries(ADMIN_PATHS)} current={ADMIN_PATHS[tab]} />
      {content}
    </>
  );
  return page(`${tab} · Administration`, body, { island: 'admin', width: 'wide', ...options });
}
