import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Name } from '#libs/names';
import type { Grants } from '#libs/projects';
import { Form, Tick } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { PageContext } from '../../ui/page-state.js';
import type { PageReply } from '../../ui/reply.js';
import { scopePage } from '../projects/scope.view.js';

/** browser/import.ts sends the form's fields in the query, and the archive as the body. */
function Uploader({ project }: { project: Name }): JSX.Element {
  const { visit } = useContext(PageContext);
  return (
    <div id="uploader" class="card mb-4" data-form-key={visit?.formKey}>
      <Form action={`/import/${project}/upload`} class="card-body">
        <fieldset id="controls">
          <Tick name="open" label="Open the problems to everyone" hint="to read and to submit" />
          <div class="epm-drop-zone mt-3" id="zone">
            <Icon name="upload" class="epm-emblem" />
            <p class="fw-medium mb-1">Drop a zip or tar.gz here</p>
            <p class="text-secondary">Up to 1 GiB unpacked, and 20,000 entries.</p>
            <div class="btn-list justify-content-center">
              <button type="button" class="btn btn-primary" id="choose-file">
                Choose an archive
              </button>
              <button type="button" class="btn" id="choose-folder">
                Choose a folder
              </button>
            </div>
            <input type="file" id="file" hidden />
            <input type="file" id="folder" hidden />
          </div>
        </fieldset>
        <p class="form-hint mt-2 mb-0">
          A problem that the project has already gets a new version. Browsers may leave out a
          folder's symbolic links: if tests are linked, send an archive.
        </p>
        <progress id="progress" class="epm-import-progress" aria-label="Upload" hidden />
        <p id="status" class="epm-import-status" role="status" />
      </Form>
    </div>
  );
}

export function importPage(project: Name, may: Grants, readOnly: boolean): PageReply {
  const body = (
    <>
      <p class="text-secondary">
        Import one problem or a whole set: EPM directories, ICPC packages and DOMjudge's zips.
      </p>
      {readOnly ? (
        <p>This session is read-only, so it cannot import.</p>
      ) : (
        <Uploader project={project} />
      )}
      <div id="report" class="epm-import-report" tabindex={-1} />
    </>
  );
  return scopePage(
    `Import into ${project}`,
    [project],
    may,
    body,
    readOnly ? {} : { island: 'import' },
  );
}
