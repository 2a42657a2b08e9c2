import { latexToHtml } from '#libs/latex';
import { withConstants } from '#libs/text';
import { renderMarkdown } from '../../../ui/markdown.js';
import { FIGURE_EXTENSIONS, resolve } from './reach.js';

/** Plain data, since it crosses to another thread. */
export interface RenderJob {
  format: 'markdown' | 'latex';
  source: string;
  folders: string[];
  /** The contents of each, and the URL of each, by path. */
  texts: Map<string, string>;
  figures: Map<string, string>;
  constants?: Record<string, string>;
  pdfUrl?: string;
  timeLimit: number;
}

export interface Rendered {
  html: string;
  /** The paths of the figures that it shows. */
  figures: Set<string>;
}

export function render(job: RenderJob): Rendered {
  const { source, folders, texts, constants, pdfUrl, timeLimit } = job;
  const figures = new Set<string>();
  const urlOf = (name: string, extensions: string[] = []): string | null => {
    const path = resolve(name, folders, extensions, job.figures);
    if (path === undefined) return null;
    figures.add(path);
    return job.figures.get(path) ?? null;
  };
  if (job.format === 'markdown')
    return { ...renderMarkdown(withConstants(source, constants), urlOf), figures };

  const html = latexToHtml(source, {
    constants,
    pdfUrl,
    timeLimit,
    read: (name) => texts.get(resolve(name, folders, ['.tex'], texts) ?? '') ?? null,
    figure: (name) => {
      // Beside a figure that no browser reads there is often a copy in another format.
      const url = urlOf(name.replace(/\.e?ps$/, ''), FIGURE_EXTENSIONS);
      return url === null ? null : { url, isPdf: /\.pdf$/i.test(url) };
    },
  });
  return { html, figures };
}
