import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Fields } from '../../http/form.js';
import { PageContext } from '../../ui/page-state.js';
import { pageNumber, Pager } from '../../ui/pager.js';
import { withQuery } from '../../ui/with-query.js';

const PAGE_ROWS = 50;

interface Props<Row> {
  title: string;
  /** The card's ID, and the name of its page number in the query. */
  name: string;
  about: ComponentChildren;
  heads: string[];
  rows: readonly Row[];
  cells: (row: Row) => ComponentChildren[];
  query: Fields;
}

/** A card with one page of a table. */
export function PagedTable<Row>(props: Props<Row>): JSX.Element {
  const { title, name, about, heads, rows, cells, query } = props;
  const { path } = useContext(PageContext);
  const pages = Math.ceil(rows.length / PAGE_ROWS);
  const page = Math.max(1, Math.min(pageNumber(query[name]), pages));
  const linkTo = (to: number): string =>
    `${withQuery(path, { ...query, [name]: String(to) })}#${name}`;
  return (
    <section class="card mb-4" aria-label={title} id={name}>
      <div class="card-header d-block">
        <h3 class="card-title">{title}</h3>
        <p class="text-secondary mb-0 mt-1">{about}</p>
      </div>
      {rows.length > 0 && (
        <table class="table card-table epm-changes" aria-label={title}>
          <thead>
            <tr>
              {heads.map((head) => (
                <th scope="col">{head}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice((page - 1) * PAGE_ROWS, page * PAGE_ROWS).map((row) => (
              <tr>
                {cells(row).map((cell) => (
                  <td>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <Pager of={title} page={page} pages={pages} linkTo={linkTo} />
    </section>
  );
}
