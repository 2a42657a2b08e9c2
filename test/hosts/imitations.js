/* Ubuntu's and the snap's confinement, as AppArmor profiles on Debian's kernel. */
import assert from 'node:assert/strict';

const HELLO = '/repo/setup/examples/hello';
const REMEDY = 'sudo sh /repo/setup/allow-bubblewrap.sh 10001';
const NPM_START = 'node /repo/setup/main.js start';
const OWN_SANDBOX = '--unshare-all --ro-bind / / true';

/** The README's commands, with `answer` typed at the terminal of the first. Returns what that showed. */
async function startAndSubmit(guest, answer) {
  await guest.run(`start_at_terminal '${answer}' '${NPM_START}'`);
  const shown = await guest.run('await_text "Press Ctrl-C\\|Script done" /tmp/terminal');
  assert.match(shown, /EPM is running at http:\/\/127\.0\.0\.1:8080/);
  assert.doesNotMatch(shown, /\{"/);
  await guest.run('as_user $epm user add ada ada@example.edu');
  await guest.run('as_user $epm token ada | as_user $epm login http://127.0.0.1:8080');
  const result = await guest.run(`as_user $epm submit ${HELLO}/+sources+/hello.py`);
  assert.match(result, /Completely Correct/);
  return shown;
}

async function expectRemedy(guest, command, cause) {
  const { status, output } = await guest.try(`as_user ${command}`);
  assert.equal(status, 2, output);
  for (const words of [cause, 'AppArmor', REMEDY]) assert(output.includes(words), output);
}

export async function imitateUbuntu(guest) {
  const load = (name) => guest.run(`apparmor_parser --replace $guest/${name}.apparmor`);
  await guest.run(
    `echo 'epm ALL=(ALL) NOPASSWD: /bin/sh /repo/setup/allow-bubblewrap.sh *, /usr/bin/true' >/etc/sudoers.d/epm`,
  );

  await load('bwrap-children-restricted');
  await expectRemedy(guest, '$epm doctor', 'mounting scratch space');
  await guest.run('apparmor_parser --remove $guest/bwrap-children-restricted.apparmor');
  await load('userns-restricted');
  await expectRemedy(guest, NPM_START, 'Failed RTM_NEWADDR');

  await guest.run(`start_at_terminal n '${NPM_START}'`);
  assert.match(await guest.run('await_text "Script done" /tmp/terminal'), /Nothing was changed/);
  await guest.run('test ! -e /etc/apparmor.d/epm-bwrap && test ! -e /usr/local/lib/epm');

  assert.match(await startAndSubmit(guest, 'y'), /Make this change with sudo\?.*bubblewrap/s);
  // Sudo wants a password for apt-get here, and nothing behind the site may ask for one.
  const later = await guest.run('await_text "by hand\\|password for" /tmp/terminal');
  assert.match(later, /goes on without TeX.*by hand: sudo apt-get install .*texlive/s);
  // The restriction holds for all else, and the profile that is saved loads as it would at boot.
  await guest.run(`as_user /usr/local/lib/epm/bwrap-10001 ${OWN_SANDBOX}`);
  await guest.run(`! as_user bwrap ${OWN_SANDBOX}`);
  await guest.run(`! setpriv --reuid nobody env /usr/local/lib/epm/bwrap-10001 ${OWN_SANDBOX}`);
  await guest.run('apparmor_parser --replace /etc/apparmor.d/epm-bwrap');

  await load('bwrap-children-restricted');
  await crashIntoApport(guest);

  await guest.run('sh /repo/setup/allow-bubblewrap.sh 65534');
  const asRoot = await guest.run(`$epm judge ${HELLO} ${HELLO}/+sources+/hello.c`);
  assert.match(asRoot, /Completely Correct/);
}

/** Under a hard limit of 0 the handler does start. Here it outlasts the wall limit of 3 s. */
async function crashIntoApport(guest) {
  await guest.run('be_a_stock_host 4');
  await guest.run("echo 'int main(void) { __builtin_abort(); }' >/tmp/hello.c");
  const { output } = await guest.try(`ulimit -c 0; as_user $epm judge ${HELLO} /tmp/hello.c`);
  assert.match(output, /Terminated by Abort/);
  // The environment lies on the stack, which a whole core would hold.
  await guest.run('test -s /run/core && ! grep -q TMPDIR= /run/core');
}

export async function imitateSnap(guest) {
  const root = '/var/snap/docker/common/var-lib-docker';
  await guest.run(`mkdir -p ${root} && mount --bind /var/lib/docker ${root}`);
  await guest.run('apparmor_parser --replace $guest/snap-docker.apparmor');
  await guest.run(
    `ENGINE_ROOT=${root} start_engine aa-exec -p snap.docker.dockerd && await_engine`,
  );

  const container = '--rm --network none --entrypoint true $(docker image ls --quiet)';
  await guest.run(`docker run ${container}`);
  const refused = await guest.try(`docker run --security-opt no-new-privileges ${container}`);
  assert.match(refused.output, /operation not permitted/, 'the imitation refuses nothing');

  assert.match(await startAndSubmit(guest, ''), /Docker \S+ from the snap/);
}
