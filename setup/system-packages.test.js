import { describe, expect, test } from 'vitest';
import { howToInstall } from './system-packages.js';
import { BUBBLEWRAP, CHROMIUM, COMPILERS, DOCKER, REDIS, TEX, missingTools } from './tools.js';

describe('missingTools', () => {
  const missing = (tools, ...files) =>
    missingTools(tools, '/opt/bin:/usr/bin', (file) => files.includes(file)).map(
      ({ name }) => name,
    );

  test('counts a compiler only where the sandbox sees it', () => {
    const files = ['/usr/bin/gcc', '/usr/bin/g++', '/usr/bin/sbcl', '/opt/bin/python3'];
    expect(missing(COMPILERS, ...files)).toEqual(['/usr/bin/javac', '/usr/bin/python3']);
  });

  test('finds other tools anywhere on the path, under any of their names', () => {
    const files = ['/opt/bin/redis-server', '/usr/bin/chromium-browser'];
    expect(missing([REDIS, CHROMIUM, BUBBLEWRAP], ...files)).toEqual(['bubblewrap']);
  });

  test('does not take a bare pdflatex on Debian for the packages that statements use', () => {
    const files = ['/etc/debian_version', '/usr/bin/pdflatex'];
    expect(missing([TEX], ...files)).toEqual(['TeX Live']);
    expect(missing([TEX], ...files, ...TEX.files)).toEqual([]);
    expect(missing([TEX], '/usr/bin/pdflatex')).toEqual([]);
  });

  test("does not take Docker's client for its engine", () => {
    expect(missing([DOCKER], '/usr/bin/docker')).toEqual(['the Docker engine']);
    expect(missing([DOCKER], '/usr/sbin/dockerd')).toEqual([]);
  });
});

describe('howToInstall', () => {
  const how = (host) =>
    howToInstall([REDIS, BUBBLEWRAP], {
      ...{ apt: true, root: false, sudo: true, interactive: true },
      ...host,
    });
  const command = 'apt-get install --no-install-recommends redis-server bubblewrap';

  test('installs as root, and by sudo at a terminal', () => {
    expect(how({ root: true, interactive: false })).toEqual({ kind: 'root' });
    expect(how({})).toEqual({ kind: 'sudo' });
  });

  test('gives the command where it cannot run it', () => {
    expect(how({ interactive: false }).text).toContain(`sudo ${command}`);
    expect(how({ sudo: false }).text).toContain(`as root, then try again:\n  ${command}`);
  });

  test('only names the tools on another distribution', () => {
    const { text } = how({ apt: false, root: true });
    expect(text).toContain('Missing: Redis, bubblewrap');
    expect(text).not.toContain('apt-get');
  });
});
