import { Injectable } from '@nestjs/common';
import type { JSX } from 'preact';
import { type Entered, ownGrade } from '#libs/contests';
import type { Name } from '#libs/names';
import { type Manifest, Store } from '#libs/store';
import { type Attempt, Results } from '#libs/submissions';
import { AssignmentBar } from './assignment-bar.view.js';
import { History } from './history.view.js';
import { headlineOf, Result } from './result.view.js';

export interface ResultPanel {
  id: string;
  done: boolean;
  headline: string;
  element: JSX.Element;
}

const HISTORY_SHOWN = 10;

/** The parts of the problem page that change while it is open. */
@Injectable()
export class Panels {
  constructor(
    private readonly store: Store,
    private readonly results: Results,
  ) {}

  async assignment(entered: Entered | null, problem: Name): Promise<JSX.Element | null> {
    const own = entered && (await ownGrade(this.store, entered, problem));
    return own && <AssignmentBar {...own} zone={entered.plan.settings.zone} />;
  }

  async result(attempt: Attempt): Promise<ResultPanel> {
    const view = await this.results.view(attempt);
    const done = view.state === 'done' || view.state === 'cancelled';
    const evidence = view.state === 'done' ? await this.results.evidence(attempt) : null;
    const element = <Result submission={attempt.submission} view={view} evidence={evidence} />;
    return { id: view.id, done, headline: headlineOf(attempt.submission, view), element };
  }

  async history(attempts: Attempt[], manifest: Manifest, all = false): Promise<JSX.Element> {
    const rows = [];
    for (const attempt of all ? attempts : attempts.slice(0, HISTORY_SHOWN)) {
      rows.push({ submission: attempt.submission, view: await this.results.view(attempt) });
    }
    const { solved } = await this.results.standing(attempts, manifest);
    return <History rows={rows} total={attempts.length} solved={solved} />;
  }
}
