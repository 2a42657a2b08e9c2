import { Tabs } from '../../ui/navigation.js';
import { page, type PageReply } from '../../ui/reply.js';
import { type Article, TITLES } from './articles.js';

export function articlePage({ name, introduction, sections }: Article): PageReply {
  const body = (
    <>
      <h1 class="mb-2">{TITLES[name]}</h1>
      <Tabs
        label="Help pages"
        tabs={Object.entries(TITLES).map(([path, title]) => [title, `/${path}`])}
        current={`/${name}`}
      />
      <div class="epm-prose mb-3" dangerouslySetInnerHTML={{ __html: introduction }} />
      <nav class="epm-actions mb-4" aria-label="On this page">
        {sections.map(({ id, title }) => (
          <a class="btn btn-sm" href={`#${id}`}>
            {title}
          </a>
        ))}
      </nav>
      {sections.map(({ id, title, html }) => (
        <section class="card mb-4" id={id} aria-label={title}>
          <div class="card-header">
            <h2 class="card-title">{title}</h2>
          </div>
          <div class="card-body epm-prose" dangerouslySetInnerHTML={{ __html: html }} />
        </section>
      ))}
    </>
  );
  return page(TITLES[name], body);
}
