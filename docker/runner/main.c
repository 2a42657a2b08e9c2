/* Start-up and the request loop. runner.h has the theory of operation. */
#include "runner.h"
#include <sched.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>

struct sandbox sandbox;
const char *const role_names[ROLES] = {"judge", "solution"};

static void pin_to_core(int wanted) {
  cpu_set_t allowed, chosen;
  if (sched_getaffinity(0, sizeof allowed, &allowed)) die("sched_getaffinity");
  int skip = wanted % CPU_COUNT(&allowed), core = 0;
  while (!CPU_ISSET(core, &allowed) || skip-- > 0) core++;
  CPU_ZERO(&chosen);
  CPU_SET(core, &chosen);
  if (sched_setaffinity(0, sizeof chosen, &chosen)) die("sched_setaffinity");
}

static void configure(int argc, char **argv) {
  if (argc != 5 && argc != 5 + ROLES)
    die("usage: epm-runner users|namespaces|none BOX FIRST-UID CORE [EACH-ROLE'S-TMPFS-OPTIONS]");
  if (!strcmp(argv[1], "users")) sandbox.isolation = BY_USERS;
  else if (!strcmp(argv[1], "namespaces")) sandbox.isolation = BY_NAMESPACES;
  else if (!strcmp(argv[1], "none")) sandbox.isolation = NOT_ISOLATED;
  else die("unknown isolation");
  sandbox.box = argv[2];
  sandbox.first_uid = atoi(argv[3]);
  /* kill(-1) is how a keeper ends its command; it must reach nothing outside the sandbox. */
  if (sandbox.isolation != NOT_ISOLATED && getpid() != 1) die("the runner must be PID 1");
  if (sandbox.isolation == BY_USERS && sandbox.first_uid == 0) die("commands may not be root");
  pin_to_core(atoi(argv[4]));
  for (int role = 0; 5 + role < argc; role++) directory_mount(role, argv[5 + role]);
}

static void prepare(void) {
  closefrom(3);
  umask(022);
  signal(SIGPIPE, SIG_IGN);
  level_host();
  /* Not every engine can start a container with no-new-privileges. */
  if (prctl(PR_SET_DUMPABLE, 0) || prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)) die("prctl");

  /* Every stored file is an open descriptor. */
  struct rlimit files;
  if (getrlimit(RLIMIT_NOFILE, &files)) die("getrlimit");
  files.rlim_cur = files.rlim_max;
  if (setrlimit(RLIMIT_NOFILE, &files)) die("setrlimit");

  if (sandbox.isolation == BY_USERS) {
    /* Docker mounts this for everyone, and a plain open() there makes a queue. */
    if (chmod("/dev/mqueue", 0700) && errno != ENOENT) die("chmod /dev/mqueue");
    cgroup_find();
  }
}

static void receive_file(const char *name) {
  int fd = file_create(name);
  char type, *payload;
  size_t size;
  while (read_frame(&type, &payload, &size)) {
    if (type == 'E') {
      file_seal(fd);
      return;
    }
    if (type != 'D') die("a file was cut short");
    write_all(fd, payload, size);
  }
  exit(0);
}

/* A run that was sent ahead depends on how the one before it went. */
static bool ended_well, skips_run;

static void expect_output(const char *payload) {
  long long size;
  unsigned crc;
  int name_at;
  if (sscanf(payload, "%lld %u %n", &size, &crc, &name_at) != 2) die("a condition is malformed");
  skips_run = !ended_well || !file_matches(payload + name_at, size, crc);
  /* The request for the skipped run's output follows, and is to get nothing. */
  if (skips_run) file_create(payload + name_at);
}

static void run(char *payload, size_t size) {
  if (skips_run) write_frame('K', "", 0);
  ended_well = !skips_run && run_group(payload, size);
  skips_run = false;
}

int main(int argc, char **argv) {
  configure(argc, argv);
  prepare();
  write_frame('K', "", 0);

  char type, *payload;
  size_t size;
  while (read_frame(&type, &payload, &size)) {
    errno = 0;
    if (type == 'P') receive_file(payload);
    else if (type == 'G') file_send(payload);
    else if (type == 'X') file_drop(payload);
    else if (type == 'I') expect_output(payload);
    else if (type == 'R') run(payload, size);
    else if (type == 'W') wipe();
    else if (type == 'C') calibrate();
    /* Keys may cross the end of their program on the way. */
    else if (type != 'T') die("unknown request");
  }
  return 0;
}
