import type { JSX } from 'preact';

/** From a query. Anything but a page's number means the first. */
export function pageNumber(text: string | undefined): number {
  return /^[1-9]\d{0,5}$/.test(text ?? '') ? Number(text) : 1;
}

interface Placed {
  /** Completes "Pages of". */
  of: string;
  /** For one that is not the foot of a card. */
  class?: string;
}

interface PageLinksProps extends Placed {
  about?: string;
  /** By label. One without an address is left out. */
  links: Record<string, string | false | null | undefined>;
}

/** For what cannot count its pages, such as a log. */
export function PageLinks(props: PageLinksProps): JSX.Element | null {
  const { of, class: classes = 'card-footer', about, links } = props;
  if (!about && !Object.values(links).some(Boolean)) return null;
  return (
    <nav class={`epm-actions ${classes}`} aria-label={`Pages of ${of}`}>
      {about && <span class="text-secondary me-auto">{about}</span>}
      <div class="epm-actions">
        {Object.entries(links).map(
          ([label, href]) =>
            href && (
              <a class="btn" href={href}>
                {label}
              </a>
            ),
        )}
      </div>
    </nav>
  );
}

interface PagerProps extends Placed {
  page: number;
  pages: number;
  /** How many there are on all pages, in words. */
  total?: string;
  linkTo: (page: number) => string;
}

export function Pager({ page, pages, total, linkTo, ...placed }: PagerProps): JSX.Element {
  const about = [total, pages > 1 && `Page ${page} of ${pages}`].filter(Boolean).join(' · ');
  const links = {
    First: page > 2 && linkTo(1),
    Previous: page > 1 && linkTo(page - 1),
    Next: page < pages && linkTo(page + 1),
    Last: page < pages - 1 && linkTo(pages),
  };
  return <PageLinks about={about} links={links} {...placed} />;
}
