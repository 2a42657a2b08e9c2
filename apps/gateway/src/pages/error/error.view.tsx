import type { IconName } from '../../ui/icon.js';
import { Prompt } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';

const HEADINGS: Partial<Record<number, [title: string, icon: IconName]>> = {
  403: ['That is not open to you', 'lock'],
  404: ['Nothing here', 'map-question'],
  429: ['Not so fast', 'clock'],
  503: ['Back in a moment', 'clock'],
};

export function errorPage({
  status,
  detail,
  requestId,
}: {
  status: number;
  detail: string;
  requestId: string;
}): PageReply {
  const [title, icon] = HEADINGS[status] ?? ['That did not work', 'alert-triangle'];
  const body = (
    <Prompt icon={icon} title={title}>
      <p>{detail}</p>
      {status === 404 && (
        <p class="text-secondary">The link may be mistyped, or it may be for another account.</p>
      )}
      {status >= 500 && (
        <p class="text-secondary">
          Reload the page to try again. If it goes on, give the site's staff this request ID:{' '}
          <code>{requestId}</code>
        </p>
      )}
      <a class="btn btn-primary" href="/">
        Go to the problems
      </a>
    </Prompt>
  );
  return page(title, body, { width: 'card', status });
}
