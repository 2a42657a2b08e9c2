/* Everything that differs between the ways of isolating a command. */
#include "runner.h"
#include <grp.h>
#include <sched.h>
#include <signal.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/syscall.h>

enum { OPEN_FILES = 256, STACK_MARGIN = 32 << 20 };

uid_t role_uid(enum role role) { return sandbox.first_uid + role; }

/* With namespaces the keeper is PID 1 of a world that shows one directory and its own processes. */
pid_t fork_keeper(enum role role) {
  bool unshared = sandbox.isolation == BY_NAMESPACES;
  pid_t pid =
      unshared ? syscall(SYS_clone, CLONE_NEWPID | CLONE_NEWNS | SIGCHLD, 0, 0, 0, 0) : fork();
  if (pid < 0) die("forking a keeper");
  if (pid > 0 || !unshared) return pid;
  /* Binding the box onto itself, without what is mounted inside it, hides both roles. */
  if (mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL) ||
      mount(directory_path(role), PRIVATE_WORK, NULL, MS_BIND, NULL) ||
      mount(sandbox.box, sandbox.box, NULL, MS_BIND, NULL) ||
      mount("proc", "/proc", "proc", MS_RDONLY | MS_NOSUID | MS_NODEV | MS_NOEXEC, NULL))
    die("mounting a command's private view");
  return 0;
}

/* kill(-1) is one step in the kernel, so no fork can outrun it. */
void kill_descendants(enum role role) {
  if (sandbox.isolation == NOT_ISOLATED) {
    const pid_t *pids;
    for (size_t count = list_descendants(&pids); count > 0;) kill(pids[--count], SIGKILL);
    return;
  }
  /*
   * These IDs may signal the role's processes and no others, and no program may signal them. Each
   * role has its own, or one keeper of a group would kill the other.
   */
  uid_t signaller = role_uid(ROLES + role);
  if (sandbox.isolation == BY_USERS && setresuid(signaller, role_uid(role), signaller))
    die("setresuid");
  kill(-1, SIGKILL);
}

static bool drop_privileges(enum role role) {
  uid_t uid = role_uid(role);
  if (sandbox.isolation == BY_USERS)
    return !setgroups(0, NULL) && !setresgid(uid, uid, uid) && !setresuid(uid, uid, uid);
  /* With no ID mapped in the new namespace, exec drops every capability; tasks count afresh. */
  return sandbox.isolation == NOT_ISOLATED || !unshare(CLONE_NEWUSER);
}

static bool limit(int resource, rlim_t value) {
  struct rlimit current;
  if (getrlimit(resource, &current)) return false;
  if (value > current.rlim_max) value = current.rlim_max;
  return !setrlimit(resource, &(struct rlimit){value, value});
}

/* Each is a little past the keeper's own limit, so that the keeper can tell what was exceeded. */
static bool set_limits(const struct limits *limits) {
  return limit(RLIMIT_NOFILE, OPEN_FILES) && limit(RLIMIT_FSIZE, limits->output_bytes + 1) &&
         limit(RLIMIT_STACK, limits->memory_bytes + STACK_MARGIN) &&
         limit(RLIMIT_CPU, 2 * limits->cpu_us / 1000000 + 2) &&
         /* Unisolated, this would count all of the user's processes. */
         (sandbox.isolation == NOT_ISOLATED || limit(RLIMIT_NPROC, limits->tasks));
}

static bool join_descriptors(const struct command *command) {
  /* Moved out of the way first: one may sit on a number that another is to take. */
  int moved[MAX_DESCRIPTORS], nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
  for (size_t i = 0; i < command->descriptor_count; i++)
    moved[i] = fcntl(command->descriptors[i].fd, F_DUPFD_CLOEXEC, MAX_DESCRIPTORS);
  for (int standard = 0; standard < 3; standard++)
    if (dup2(nothing, standard) < 0) return false;
  for (size_t i = 0; i < command->descriptor_count; i++)
    if (dup2(moved[i], command->descriptors[i].number) < 0) return false;
  return true;
}

static bool enter_directory(struct command *command) {
  const char *path =
      sandbox.isolation == BY_NAMESPACES ? PRIVATE_WORK : directory_path(command->role);
  environ = command->env;
  return !chdir(path) && asprintf(&command->env[command->envc++], "HOME=%s", path) > 0 &&
         asprintf(&command->env[command->envc++], "TMPDIR=%s", path) > 0;
}

/* Should the container run out of memory, the kernel is to kill the program, not the runner. */
static void volunteer_for_memory_kill(void) {
  int fd = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
  if (fd >= 0) write_all(fd, "1000", 4);
}

static const char *confine(struct command *command) {
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  for (int number = 1; number <= SIGSYS; number++) signal(number, SIG_DFL);
  if (sandbox.isolation == BY_USERS) volunteer_for_memory_kill();

  if (setsid() < 0) return "setsid";
  if (command->has_terminal && !terminal_take()) return "taking its terminal";
  if (!enter_directory(command)) return "entering its directory";
  if (!join_descriptors(command)) return "joining descriptors";
  if (!drop_privileges(command->role)) return "dropping privileges";
  if (!set_limits(&command->limits)) return "setting limits";
  if (!deny_system_calls(command->may_trace)) return "seccomp";
  return NULL;
}

/* The report is unmapped by exec, so a program cannot fake a failure to start. */
static _Noreturn void become_program(struct command *command, struct report *report) {
  const char *failed = confine(command);
  if (!failed) execvp(command->argv[0], command->argv);
  snprintf(report->start_failure, sizeof report->start_failure, "cannot start %s: %s: %s",
           command->argv[0], failed ? failed : "exec", strerror(errno));
  _exit(127);
}

/*
 * vfork spares copying the keeper, which reads nothing afterwards that the child has changed. It
 * will not do with namespaces: a process that shares its memory cannot make a user namespace.
 */
pid_t start_program(struct command *command, struct report *report) {
  pid_t pid = sandbox.isolation == BY_USERS ? vfork() : fork();
  if (pid < 0) die("fork");
  if (pid == 0) become_program(command, report);
  return pid;
}
