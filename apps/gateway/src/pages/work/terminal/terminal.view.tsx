import { languageOfFile } from '#libs/judge';
import type { Settings } from '#libs/runtime';
import type { Workspace } from '#libs/workspace';
import { Field, Select } from '../../../ui/form.js';
import { Section } from '../../../ui/parts.js';
import type { PageReply } from '../../../ui/reply.js';
import { workPage } from '../frame.view.js';

export function terminalPage(
  workspace: Workspace,
  { EPM_TERMINAL_IDLE_SECONDS, EPM_TERMINAL_SECONDS }: Settings,
): PageReply {
  const { files, key, actor } = workspace;
  const programs = [...files.files.keys()].filter((name) => languageOfFile(name));
  const about = `Talk to a program as it runs. Ctrl+D ends its input, Ctrl+C interrupts it, and Shift+Tab leaves the terminal. It closes after ${EPM_TERMINAL_IDLE_SECONDS} s without typing, or ${EPM_TERMINAL_SECONDS} s in all.`;
  const obstacle = actor.readOnly
    ? 'A terminal is only for whoever may change this account.'
    : programs.length === 0 && `Add a program, such as ${key.problem}.py, on the Files page first.`;
  const body = obstacle ? (
    <Section title="Terminal" about={about} rows={[]} empty={obstacle} />
  ) : (
    <Section title="Terminal" about={about}>
      <form id="terminal-form" class="epm-pair align-items-end">
        <Select
          label="Program"
          name="program"
          value={files.planner.programNamed(key.problem)?.name}
          choices={programs}
        />
        <Field label="Arguments (optional)" name="args" verbatim />
        <div class="epm-actions mb-3">
          <button class="btn btn-primary" data-action="start">
            Start
          </button>
          <button type="button" class="btn" id="terminal-stop" hidden>
            Stop
          </button>
        </div>
      </form>
      <div id="workspace-alert" role="alert" />
      <p id="terminal-state" class="text-secondary" role="status" />
      <div id="terminal" role="group" aria-label="Terminal screen" tabindex={0} hidden />
    </Section>
  );
  return workPage(workspace, 'Terminal', 'Terminal', body, { allowsInlineStyle: true });
}
