import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { SubmissionView } from '#libs/submissions';
import { callApi } from './call-api.js';
import type { Login } from './saved-login.js';

const problemSchema = z.object({ project: z.string(), problem: z.string() });
export type RemoteProblem = z.infer<typeof problemSchema>;

const withIdSchema = z.looseObject({ id: z.string() });
/** The whole schema would load the judge, and would drop from --json what a newer site adds. */
const viewSchema = z.custom<SubmissionView>((view) => withIdSchema.safeParse(view).success);

/** A submit may ride out a short break; an accepted one is worth waiting for through a restart. */
const TRIES = { submit: 3, poll: 120 };

/** The routes that a student's commands use. */
export class ApiClient {
  constructor(private readonly login: Login) {}

  account(): Promise<{ account: string }> {
    return callApi(this.login, { path: '/account', answer: z.object({ account: z.string() }) });
  }

  problemsNamed(name: string): Promise<RemoteProblem[]> {
    const path = `/problems?name=${encodeURIComponent(name)}`;
    return callApi(this.login, { path, answer: z.array(problemSchema) });
  }

  /** The idempotency key makes it safe to send again when an answer is lost. */
  submit({ project, problem }: RemoteProblem, file: File, run?: string): Promise<{ id: string }> {
    const body = new FormData();
    if (run) body.set('run', run);
    body.set('file', file);
    return callApi(this.login, {
      path: `/projects/${encodeURIComponent(project)}/problems/${encodeURIComponent(problem)}/submissions`,
      answer: withIdSchema,
      method: 'POST',
      body,
      headers: { 'Idempotency-Key': randomUUID() },
      tries: TRIES.submit,
    });
  }

  submission(id: string): Promise<SubmissionView> {
    const path = `/submissions/${encodeURIComponent(id)}`;
    return callApi(this.login, { path, answer: viewSchema, tries: TRIES.poll });
  }
}
