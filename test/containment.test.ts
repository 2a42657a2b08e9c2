import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { describeInBoth, directoryOf, startPool } from './support/environment.js';
import { cProgram, install, python, runJob } from './support/programs.js';

const BURN = `static void burn(double seconds) { while (clock() < seconds * CLOCKS_PER_SEC) for (volatile int i = 0; i < 9999; i++); }`;
const TOUCH = `static void touch(size_t mb, int flags) {
  volatile char *p = mmap(0, mb << 20, PROT_READ | PROT_WRITE, flags | MAP_ANONYMOUS, -1, 0);
  for (size_t i = 0; i < mb << 20; i += 4096) p[i] = 1;
}`;

/** Prints every directory outside its own that takes a file, and everything that it can write or mark. */
const FIND_WRITABLE = `import glob, os, stat
here = os.getcwd()
for top, directories, files in os.walk("/"):
    if top in (here, "/proc", "/sys", "/usr"): directories.clear()
    if top == here: continue
    for path in [top + "/left-behind"] + [top + "/" + name for name in files]:
        if os.path.lexists(path) and not stat.S_ISREG(os.lstat(path).st_mode): continue
        try: os.close(os.open(path, os.O_WRONLY | os.O_CREAT)); print(path)
        except OSError: pass
def marks(path): s = os.lstat(path); return s.st_mode, s.st_mtime_ns
shallow = glob.glob("/*") + glob.glob("/dev/*") + glob.glob("/dev/*/*") + glob.glob("/box/*") + ["/", ".."]
for path in [path for path in shallow if not os.path.islink(path) and os.path.exists(path) and "/fd/" not in path and path != here]:
    before = marks(path)
    for change in [lambda: os.utime(path), lambda: os.utime(path, (5, 5)), lambda: os.chmod(path, before[0] ^ 0o1000), lambda: os.setxattr(path, "user.x", b"1") or print(path)]:
        try: change()
        except OSError: pass
    if marks(path) != before: print(path)
for path in ["../left-behind", "/dev/mqueue/left-behind", "/dev/shm/left-behind"]:
    try: os.close(os.open(path, os.O_WRONLY | os.O_CREAT)); print(path)
    except OSError: pass
for path in ["/proc/sys/kernel/hostname", "/proc/sys/kernel/core_pattern", "/proc/sysrq-trigger"]:
    if os.access(path, os.W_OK): print(path)
print("done")`;

await describeInBoth('containment', (kind) => {
  let pool;
  const warnings = [];
  beforeAll(async () => {
    pool = await startPool(kind, { onWarning: (message) => warnings.push(message) });
  });
  afterAll(() => pool.close());
  const run = (...args) => runJob(pool, ...args);

  // Whatever a test did, it harmed only itself: the sandbox wipes clean and runs the next job.
  afterEach(async () => {
    expect(await run(cProgram('puts("well");'))).toMatchObject({ verdict: 'OK', output: 'well\n' });
    expect(warnings.splice(0)).toEqual([]);
  });

  it('runs a program without capabilities, on one core, with only its own files and descriptors', async () => {
    const { output } = await run(
      python(`import os, re
status = open("/proc/self/status").read()
print(re.findall(r"(?:CapEff|CapPrm|NoNewPrivs|Seccomp):\\s*0*(\\w)", status), os.getuid() != 0)
print(len(os.sched_getaffinity(0)), sorted(os.listdir(".")), sorted(os.environ))
print([fd for fd in range(256) if os.path.exists(f"/proc/self/fd/{fd}")])`),
    );
    expect(output.split('\n')).toEqual([
      "['0', '0', '1', '2'] True",
      "1 ['probe.py', 'program.pyc'] ['HOME', 'LANG', 'PATH', 'TMPDIR']",
      '[0, 1, 2]',
      '',
    ]);
  });

  it('reaches no socket of the host', async () => {
    let connections = 0;
    const socketPath = join(await directoryOf(), 'socket');
    const servers = [[0, '127.0.0.1'], [socketPath], [`\0epm-test-${process.pid}`]].map((address) =>
      createServer((socket) => (connections++, socket.destroy())).listen(...address),
    );
    await Promise.all(servers.map((server) => server.listening || once(server, 'listening')));
    const { output } = await run(
      python(`import socket as s
for family, address in [(s.AF_INET, ("127.0.0.1", ${servers[0].address().port})), (s.AF_UNIX, "${socketPath}"), (s.AF_UNIX, "\\0epm-test-${process.pid}")]:
    try: s.socket(family).connect(address); print("connected")
    except OSError: print("refused")
print([line.split(":")[0].strip() for line in open("/proc/net/route")][1:])`),
    );
    for (const server of servers) server.close();
    expect(output).toBe('refused\nrefused\nrefused\n[]\n');
    expect(connections).toBe(0);
  });

  it('refuses the system calls that would outlive or hide a program', async () => {
    const calls = [
      'SYS_socket, 40, 1, 0',
      'SYS_shmget, 1, 4096, 01666',
      'SYS_msgget, 1, 01666',
      'SYS_semget, 1, 1, 01666',
      'SYS_mq_open, "q", O_CREAT, 0666, 0',
      'SYS_add_key, "user", "k", "v", 1, -4',
      'SYS_memfd_create, "m", 0',
      'SYS_io_uring_setup, 1, zeros',
      'SYS_unshare, CLONE_NEWUSER',
      'SYS_clone, CLONE_NEWUSER | SIGCHLD, 0, 0, 0, 0',
      'SYS_sched_setaffinity, 0, 8, &all',
      'SYS_setuid, 0',
    ];
    const tries = calls.map((call, index) => `if (syscall(${call}) >= 0) printf("${index} ");`);
    const { output } = await run(
      cProgram(`char zeros[256] = {0}; long all = -1; ${tries.join('')} puts("done");`),
    );
    expect(output).toBe('done\n');
  });

  it('can write or mark nothing but its own directory', async () => {
    expect(await run(python(FIND_WRITABLE))).toMatchObject({ verdict: 'OK', output: 'done\n' });
  });

  it('leaves no file, change or process for the next test', async () => {
    const program = python(`import os, time
others = [p for p in os.listdir("/proc") if p.isdigit() and open(f"/proc/{p}/comm").read().startswith("python")]
print(sorted(os.listdir(".")), os.path.getsize("probe.py"), len(others), flush=True)
open("note", "w").write("x"); open("probe.py", "a").write("#")
if os.fork() == 0:
    os.setsid()
    if os.fork() == 0: time.sleep(60)`);
    const [first, second] = await pool.use(async (sandbox) => {
      const invoke = await install(sandbox, program);
      return [await invoke(), await invoke()];
    });
    expect(first.output).toBe(`['probe.py', 'program.pyc'] ${program.code.length} 1\n`);
    expect(second.output).toBe(first.output);
  });

  it('removes trees that are deep, locked, or full of special files', async () => {
    const { verdict } = await run(
      cProgram(`
      symlink("/", "root"); mkfifo("pipe", 0); mkdir("locked", 0700); mkdir("locked/inner", 0); chmod("locked", 0);
      for (int i = 0; i < 3000; i++) if (mkdir("d", 0700) || chdir("d")) return 1;
      chmod(getenv("HOME"), 0);`),
    );
    expect(verdict).toBe('OK');
  });

  it('cannot change the input that the filter will read', async () => {
    await pool.use(async (sandbox) => {
      const invoke = await install(
        sandbox,
        cProgram(`
        fchmod(0, 0666);
        int fd = open("/proc/self/fd/0", O_RDWR);
        printf("%d", write(fd, "forged", 6) > 0 || !ftruncate(fd, 0) || write(0, "x", 1) > 0);
        fchmod(0, 0);`),
      );
      expect((await invoke('genuine')).output).toBe('0');
      expect(await text(sandbox.get('in'))).toBe('genuine');
    });
  });

  it('cannot kill, stop, starve or speak for the runner', async () => {
    const result = await run(
      cProgram(`
      int reached = 0;
      pid_t targets[] = {1, getppid()};
      for (int i = 0; i < 2; i++) {
        char path[64];
        const char *files[] = {"fd/0", "fd/1", "fd/3", "mem", "oom_score_adj"};
        for (int f = 0; f < 5; f++) {
          sprintf(path, "/proc/%d/%s", targets[i], files[f]);
          reached += open(path, O_WRONLY) >= 0;
        }
        reached += !prlimit(targets[i], RLIMIT_NOFILE, &(struct rlimit){0, 0}, 0);
        reached += !setpriority(PRIO_PROCESS, targets[i], 19);
        reached += syscall(SYS_ptrace, 16, targets[i], 0, 0) == 0;
        for (int signal = 1; signal < 32; signal++) kill(targets[i], signal);
      }
      kill(-1, SIGKILL);
      printf("%d", reached); fflush(stdout);
      for (int fd = 3; fd < 256; fd++) write(fd, "K\\0\\0\\0\\0", 5);
      for (;;);`),
      { cpuMs: 300 },
    );
    expect(result).toMatchObject({ verdict: 'TLE', output: '0', ending: { limit: 'cpu' } });
  });

  it('counts the CPU time of children that nobody waits for', async () => {
    const result = await run(
      cProgram(
        `
      prctl(PR_SET_NAME, "x) S 1\\nVmRSS: 0");
      signal(SIGCHLD, SIG_IGN);
      for (int i = 0; i < 5; i++) { if (!fork()) { burn(0.2); _exit(0); } wait(0); }`,
        BURN,
      ),
      { cpuMs: 500 },
    );
    expect(result.ending).toEqual({ cause: 'limit', limit: 'cpu' });
  });

  it.each([
    ['in one process', 'touch(100, MAP_PRIVATE);'],
    ['in a shared mapping', 'touch(100, MAP_SHARED); sleep(1);'],
    [
      'over several processes',
      'for (int i = 0; i < 4; i++) if (!fork()) { touch(30, MAP_PRIVATE); sleep(5); _exit(0); } wait(0);',
    ],
    [
      'after its first thread has gone',
      'pthread_t t; pthread_create(&t, 0, later, 0); pthread_exit(0);',
    ],
  ])('stops a flood of memory %s', async (_, body) => {
    const later =
      'static void *later(void *_) { usleep(50000); touch(400, MAP_PRIVATE); exit(0); }';
    const result = await run(cProgram(body, TOUCH + later));
    expect(result.verdict).toBe('MLE');
    expect(result.memoryBytes).toBeLessThan(300 * 2 ** 20);
  });

  it('charges neither mapped input, nor scratch files, nor shared pages twice', async () => {
    const program = cProgram(
      `
      volatile char *input = mmap(0, 80 << 20, PROT_READ, MAP_PRIVATE, 0, 0);
      for (size_t i = 0; i < 80 << 20; i += 4096) input[i];
      static char block[1 << 19];
      for (int i = 0; i < 160; i++) { char name[9]; sprintf(name, "%d", i); int fd = creat(name, 0600); write(fd, block, sizeof block); close(fd); }
      touch(40, MAP_PRIVATE);
      for (int i = 0; i < 3; i++) if (!fork()) { usleep(200000); _exit(0); }
      while (wait(0) > 0);`,
      TOUCH,
    );
    expect((await run(program, {}, Buffer.alloc(80 << 20, 'x'))).verdict).toBe('OK');
  });

  it.each([
    ['asks for them', 'prctl(PR_SET_THP_DISABLE, 0, 0, 0, 0); madvise(p, size, MADV_HUGEPAGE);'],
    [
      'collapses its pages',
      'for (size_t i = 0; i < size; i += 1 << 20) p[i] = 1; madvise(p, size, 25);',
    ],
  ])('gives no huge pages to a sparse program that %s', async (_, asking) => {
    const result = await run(
      cProgram(`
      size_t size = 200 << 20;
      char *p = mmap(0, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      ${asking}
      for (size_t i = 0; i < size; i += 1 << 20) p[i] = 1;
      void *reserved = mmap(0, 2 << 20, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_HUGETLB, -1, 0);
      printf("%d %d", prctl(PR_GET_THP_DISABLE, 0, 0, 0, 0), reserved == MAP_FAILED);`),
    );
    expect(result).toMatchObject({ verdict: 'OK', output: '1 1' });
  });

  it("keeps a crash from the host's crash handler, whatever limit the program sets", async () => {
    const result = await run(
      cProgram(`
      struct rlimit none = {0, 0}, limit;
      setrlimit(RLIMIT_CORE, &none); syscall(SYS_setrlimit, RLIMIT_CORE, &none);
      getrlimit(RLIMIT_CORE, &limit);
      char filter[9] = "";
      read(open("/proc/self/coredump_filter", O_RDONLY), filter, 8);
      printf("%ld %s", (long)limit.rlim_cur, filter); fflush(stdout);
      abort();`),
    );
    // Under a hard limit of 0, which bubblewrap inherits, only the filter is left.
    const mayRaise =
      kind === 'docker' || !/core file size +0 +0 /.test(readFileSync('/proc/self/limits', 'utf8'));
    expect(result).toMatchObject({ verdict: 'RTE', output: `${Number(mayRaise)} 00000000` });
  });

  it('stops a bounded flood of processes at 64', async () => {
    const { output } = await run(
      cProgram(`
      int made = 1;
      for (int i = 0; i < 300; i++) { pid_t pid = fork(); if (!pid) { setsid(); sleep(60); _exit(0); } made += pid > 0; }
      printf("%d", made);`),
    );
    expect(output).toBe('64');
  });

  it('ends a bounded tree of forks that spin', async () => {
    const { verdict } = await run(cProgram('for (int i = 0; i < 9; i++) fork(); for (;;);'), {
      cpuMs: 1000,
    });
    expect(verdict).toBe('TLE');
  });

  it('stops a bounded flood of files when its scratch space is full', async () => {
    const { output } = await run(
      cProgram(`
      static char block[1 << 20];
      int mb = 0;
      for (char name[9]; mb < 600; mb++) {
        sprintf(name, "%d", mb);
        int fd = creat(name, 0600);
        if (write(fd, block, sizeof block) < (long)sizeof block) break;
        close(fd);
      }
      printf("%d", mb);`),
    );
    expect(Number(output)).toBeGreaterThan(200);
    expect(Number(output)).toBeLessThanOrEqual(256);
  });

  it('stops a flood of output that ignores its signal, and keeps only the ends of standard error', async () => {
    const result = await run(
      cProgram(`
      static char block[4096];
      signal(SIGXFSZ, SIG_IGN);
      fputs("first", stderr); for (int i = 0; i < 2000; i++) write(2, block, sizeof block); fputs("last", stderr);
      for (;;) write(1, block, sizeof block);`),
    );
    expect(result.verdict).toBe('OLE');
    expect(result.output.length).toBeLessThanOrEqual(2 ** 20 + 1);
    expect(result.log).toMatch(/^first\0+\n\[\d+ bytes left out\]\n\0+last$/);
  });
});
