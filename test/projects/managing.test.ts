import { expect, it } from 'vitest';
import { Desk } from '../support/desk.js';
import { describeDesks } from '../support/desks.js';
import { HIDDEN_ANSWER, PYTHON_SUM } from '../support/problems.js';
import { person, push, rule, SOLVING, SUM_FILES, teacherOf, write } from '../support/staff.js';

const WRONG_WHEN_HIDDEN = 'print(3)';

await describeDesks('managing a project', (stage) => {
  async function course(project) {
    const [teacher, student] = [await teacherOf(stage.site, project), await person(stage.site)];
    await write(teacher, 'sum', SUM_FILES);
    await push(teacher, 'sum', { project });
    await rule(teacher, project, student.uid, SOLVING);
    return { teacher, student };
  }
  const statusOf = async (visitor, path) => (await visitor.open(path)).status;
  const stampOn = async (visitor, scope) =>
    /name="stamp" value="(\w+)"/.exec((await visitor.open(`/manage/${scope}`)).html)[1];

  it('needs create-project, and a name that is free and well formed', async () => {
    const teacher = await teacherOf(stage.site, 'taken');
    expect(
      (await (await person(stage.site)).act('/projects/create', { project: 'mine' })).status,
    ).toBe(403);
    expect((await teacher.act('/projects/create', { project: 'taken' })).text).toContain(
      'The name taken is taken',
    );
    expect((await teacher.act('/projects/create', { project: '../x' })).text).toContain(
      'cannot name a project',
    );
  });

  it('refuses a rule or a group that it might misread, and keeps what was typed', async () => {
    const { teacher, student } = await course('forms');
    for (const [more, cause] of [
      [{ name: 'nobody' }, 'No account has the name or address nobody'],
      [{ who: 'group', name: 'lab' }, 'there would be no such group'],
      [{ who: 'pattern', name: '(' }, 'is not a regular expression'],
      [{ from: 'soon' }, 'is not a time'],
      [{ from: '2030-01-02T00:00', until: '2030-01-01T00:00' }, 'would end before it begins'],
    ]) {
      const { text, html } = await rule(teacher, 'forms', student.uid, 'pull-all', more);
      expect(text).toContain(cause);
      expect(html).toMatch(/name="pull-all" checked/);
    }
    const members = `"Doe, Jo" <${student.uid}@Example.edu>;\r\n${teacher.uid.toUpperCase()}`;
    expect((await teacher.act('/manage/forms/group', { group: 'lab', members })).text).toContain(
      `2 members: ${student.uid}, ${teacher.uid}`,
    );
    expect(
      (await teacher.act('/manage/forms/group', { group: 'lab', members: '' })).text,
    ).toContain('There is a group lab already');
    expect((await rule(student, 'forms', student.uid, 'owner')).status).toBe(403);
    expect((await student.open(`/manage/forms?account=${teacher.uid}`)).text).not.toContain(
      teacher.uid,
    );
  });

  it('says what an account may do at a given time, and by which rule', async () => {
    const { teacher, student } = await course('why');
    await rule(teacher, 'why/sum', student.uid, 'submit', {
      effect: 'deny',
      who: 'file',
      from: '2030-07-01T09:00',
      zone: 'America/New_York',
    });
    const answer = async (at) =>
      (await teacher.open(`/manage/why/sum?account=${student.uid}&zone=UTC&at=${at}`)).text;
    expect(await answer('2030-07-01T12:59')).toMatch(
      /submit Yes Rule 2 of the project's user.perm.*pull-all No No rule applies/,
    );
    expect(await answer('2030-07-01T13:00')).toContain(
      `submit No Rule 1 of the problem's ${student.uid}.perm`,
    );
  });

  it('refuses an edit that locks out the last owner, or that was made on an outdated page', async () => {
    const { teacher, student } = await course('locks');
    const remove = (stamp) =>
      teacher.act('/manage/locks/edit', { kind: 'remove-rule', index: '0', stamp });
    const stamp = await stampOn(teacher, 'locks');
    expect((await remove(stamp)).text).toContain('lock out the last owner');
    expect(
      (
        await rule(teacher, 'locks', teacher.uid, 'owner', {
          effect: 'deny',
          who: 'file',
          from: '2099-01-01T00:00',
        })
      ).text,
    ).toContain('lock out the last owner from 2099');
    await rule(teacher, 'locks', student.uid, 'owner');
    expect((await remove(stamp)).text).toContain('have changed since you opened the page');
    expect((await remove(await stampOn(teacher, 'locks'))).path).toBe('/projects');
    expect([
      await statusOf(teacher, '/manage/locks'),
      await statusOf(student, '/manage/locks'),
    ]).toEqual([404, 200]);
  });

  it("shuts all but the project's owners out of what is blocked, and tells those who pulled it why", async () => {
    const { teacher, student } = await course('blocks');
    const author = await person(stage.site);
    await rule(teacher, 'blocks/sum', author.uid, 'owner');
    await student.open('/problems/blocks/sum');
    for (const scope of ['blocks', 'blocks/sum']) {
      await teacher.act(`/manage/${scope}/block`, { reason: 'Test <b>2</b> is wrong' });
      const statuses = [teacher, author, student].map((visitor) =>
        statusOf(visitor, '/problems/blocks/sum'),
      );
      expect(await Promise.all(statuses)).toEqual([200, 404, 404]);
      expect(
        (await stage.site.post(student.token, 'sum.py', PYTHON_SUM, { project: 'blocks' })).status,
      ).toBe(404);
      expect((await student.open('/work/sum@blocks')).html).toContain(
        'Test &lt;b>2&lt;/b> is wrong',
      );
      expect(await new Desk(student, 'sum@blocks').read('00-000-sum.in')).toBe(404);
      expect((await author.act(`/manage/${scope}/unblock`)).status).toBe(403);
      await teacher.act(`/manage/${scope}/unblock`);
      expect(await statusOf(student, '/problems/blocks/sum')).toBe(200);
    }
  });

  it('copies and moves a problem under copy-from and copy-to, without its rules', async () => {
    const { teacher, student } = await course('source');
    const colleague = await teacherOf(stage.site, 'target');
    const copy = (visitor, more) =>
      visitor.act('/manage/source/sum/copy', { to: 'target', ...more });
    await rule(teacher, 'source', colleague.uid, 'show');
    expect([(await copy(colleague)).status, (await copy(teacher)).status]).toEqual([403, 404]);
    await rule(teacher, 'source/sum', colleague.uid, 'copy-from');
    expect((await copy(colleague, { move: 'on' })).status).toBe(403);
    expect((await copy(colleague)).text).toContain('sum is copied here');
    expect((await copy(colleague)).text).toContain('has a problem sum already');
    expect(
      await stage.site.judge(colleague.token, 'sum.py', PYTHON_SUM, { project: 'target' }),
    ).toMatchObject({ verdict: 'AC' });
    expect(await statusOf(student, '/problems/target/sum')).toBe(404);

    expect((await teacher.act('/manage/source/copy', { to: 'twin' })).text).toMatch(
      /a copy of source.*Sums/,
    );
    await colleague.act('/manage/target/sum/remove');
    await rule(colleague, 'target', teacher.uid, 'copy-to');
    expect((await copy(teacher, { move: 'on' })).text).toContain('sum is moved here');
    expect([
      await statusOf(teacher, '/problems/source/sum'),
      await statusOf(teacher, '/problems/target/sum'),
    ]).toEqual([404, 200]);
  });

  it("keeps a destroyed project's submissions, and gives whoever takes its name nothing of it", async () => {
    const { site } = stage;
    const { teacher, student } = await course('doomed');
    const { id } = await site.judge(student.token, 'sum.py', WRONG_WHEN_HIDDEN, {
      project: 'doomed',
    });
    const { id: teachers } = await site.judge(teacher.token, 'sum.py', PYTHON_SUM, {
      project: 'doomed',
    });
    expect((await student.act('/projects/doomed/destroy', { confirmation: 'doomed' })).status).toBe(
      403,
    );
    expect((await teacher.act('/projects/doomed/destroy', { confirmation: 'no' })).text).toContain(
      'Nothing was changed',
    );
    await teacher.act('/projects/doomed/destroy', { confirmation: 'doomed' });
    expect(await statusOf(teacher, '/projects/doomed')).toBe(404);
    expect(await (await site.get('/api/v1/problems?name=sum', teacher.token)).json()).toEqual([]);

    const rules = [{ effect: 'allow', privileges: ['create-project'], who: 'everyone' }];
    await site.store.projects.writePermissions([], `${student.uid}.perm`, { rules });
    await student.act('/projects/create', { project: 'doomed' });
    expect(await statusOf(student, '/problems/doomed/sum')).toBe(404);
    await write(student, 'sum', { '00-sum.in': '1 1\n', '00-sum.ftest': '2\n' });
    await push(student, 'sum', { project: 'doomed' });
    expect(await statusOf(teacher, '/problems/doomed/sum')).toBe(404);
    const kept = await site.view(student.token, id);
    expect(kept.verdict).toBe('WA');
    expect(
      JSON.stringify(kept) + (await student.open(`/problems/doomed/sum?attempt=${id}`)).text,
    ).not.toContain(HIDDEN_ANSWER);
    expect((await site.get(`/api/v1/submissions/${teachers}`, student.token)).status).toBe(404);
  });
});
