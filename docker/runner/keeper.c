/*
 * A keeper is the parent of one program and adopts every orphan beneath it, so its descendants are
 * exactly the command's processes. It holds the command's pipes open until the end: a partner
 * sees them close only after this command's end is timed, which makes the order of ends reliable.
 * It then discards what the partner still writes, which so meets neither SIGPIPE nor a full pipe.
 */
#include "runner.h"
#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <time.h>

enum { GROWTH_PAUSE_US = 100000, LOG_PIPE_BYTES = 256 << 10, BUSY_LOG_BYTES = 4096 };

struct watch {
  struct command *command;
  struct report *report;
  const struct report *partner;
  pid_t program;
  int status, log_fd;
  int64_t started_us, grew_at_cpu_us;
  struct usage peak;
};

static int64_t time_us(struct timeval time) { return time.tv_sec * 1000000LL + time.tv_usec; }

/* The container's CPU time less the keeper's own. */
static int64_t others_cpu_us(void) { return cgroup_cpu_us() - clock_us(CLOCK_PROCESS_CPUTIME_ID); }

static bool wrote_too_much(const struct watch *watch) {
  const struct command *command = watch->command;
  if (watch->report->terminal_bytes > command->limits.output_bytes) return true;
  for (size_t i = 0; i < command->descriptor_count; i++) {
    const struct descriptor *descriptor = &command->descriptors[i];
    if (descriptor->kind == WRITE_FILE && file_size(descriptor->fd) > command->limits.output_bytes)
      return true;
  }
  return false;
}

/*
 * On some virtual machines, merely being given its memory can take all of a program's CPU time.
 * One that is out of time while well on its way to the memory limit is watched a little longer, so
 * that it fails for the same cause on every host.
 */
static bool is_heading_for_memory_limit(const struct watch *watch) {
  const struct limits *limits = &watch->command->limits;
  return watch->peak.memory_bytes > limits->memory_bytes / 2 &&
         watch->peak.cpu_us < 2 * limits->cpu_us &&
         watch->peak.cpu_us - watch->grew_at_cpu_us < GROWTH_PAUSE_US;
}

/* EXITED stands for no limit. */
static enum cause limit_passed(struct watch *watch, int64_t now_us) {
  const struct limits *limits = &watch->command->limits;
  struct usage usage = measure(watch->command), *peak = &watch->peak;
  watch->report->cpu_so_far_us = peak->cpu_us = usage.cpu_us;
  if (usage.memory_bytes > peak->memory_bytes) watch->grew_at_cpu_us = usage.cpu_us;
  peak->memory_bytes = larger(peak->memory_bytes, usage.memory_bytes);
  peak->mapped_input_bytes = larger(peak->mapped_input_bytes, usage.mapped_input_bytes);
  peak->tasks = larger(peak->tasks, usage.tasks);

  if (wrote_too_much(watch)) return OVER_OUTPUT;
  if (usage.memory_bytes > limits->memory_bytes) return OVER_MEMORY;
  if (usage.cpu_us > limits->cpu_us && !is_heading_for_memory_limit(watch)) return OVER_CPU;
  /* Partners share a core, and a slow one must not use up the other's time. */
  int64_t over_us = now_us - watch->started_us - watch->partner->cpu_so_far_us - limits->wall_us;
  int64_t excused_us = limits->delay_us ? delay_so_far_us(watch->report, watch->partner, now_us) : 0;
  /* A program that has crashed may have to wait for the host's crash handler. */
  if (over_us > excused_us && !(limits->delay_us && is_dumping_core(watch->program)))
    return OVER_WALL;
  if (usage.tasks > limits->tasks) return OVER_TASKS;
  return over_us > limits->delay_us ? STARVED : EXITED;
}

/* Collects dead children. Returns whether any child is left. */
static bool reap(struct watch *watch) {
  int status;
  pid_t pid;
  while ((pid = waitpid(-1, &status, WNOHANG | __WALL)) > 0) {
    /* A child that asked to be traced reports its stops too. */
    if (pid != watch->program || WIFSTOPPED(status)) continue;
    watch->program = 0;
    watch->status = status;
  }
  return pid == 0;
}

/* Waits until the program ends, passes a limit, or its partner or the worker calls it off. */
static enum cause supervise(struct watch *watch, int signals) {
  bool log_is_busy = false;
  for (int64_t tick_us = watch->started_us + TICK_US;;) {
    /* Waking for each small write to standard error would slow the program: drain it in bulk. */
    struct pollfd events[] = {{signals, POLLIN, 0},
                              {STDIN_FILENO, POLLRDHUP, 0},
                              {log_is_busy ? watch->log_fd : -1, POLLIN, 0}};
    poll(events, COUNT(events), larger(0, tick_us - clock_us(CLOCK_MONOTONIC) + 999) / 1000);
    if (events[1].revents) return OVER_WALL;
    if (events[0].revents) {
      struct signalfd_siginfo ignored;
      if (read(signals, &ignored, sizeof ignored) < 0) die("reading a signal");
      reap(watch);
      if (!watch->program) return EXITED;
    }
    if (watch->partner->has_ended_group) return EXITED;
    log_is_busy = log_drain(&watch->report->log, watch->log_fd) >= BUSY_LOG_BYTES;

    int64_t now_us = clock_us(CLOCK_MONOTONIC);
    if (now_us < tick_us) continue;
    tick_us = now_us + TICK_US;
    enum cause cause = limit_passed(watch, now_us);
    if (cause != EXITED) return cause;
  }
}

/* Names the cause where no tick saw a limit passed. A limit beats the crash that it brought. */
static enum cause final_cause(const struct watch *watch, int64_t resident_peak) {
  const struct command *command = watch->command;
  bool signalled = WIFSIGNALED(watch->status);
  if (wrote_too_much(watch) || (signalled && WTERMSIG(watch->status) == SIGXFSZ))
    return OVER_OUTPUT;
  /* The kernel's peak misses no moment, but it may include every input, mapped. */
  if (watch->report->backstop ||
      resident_peak - command->given_bytes > command->limits.memory_bytes)
    return OVER_MEMORY;
  if (watch->report->cpu_us > command->limits.cpu_us) return OVER_CPU;
  if (watch->status != 0 && watch->peak.tasks >= command->limits.tasks) return OVER_TASKS;
  return signalled ? SIGNALLED : EXITED;
}

static void fill_report(struct watch *watch, enum cause cause, int64_t container_cpu_us) {
  const struct limits *limits = &watch->command->limits;
  struct report *report = watch->report;
  struct rusage reaped;
  if (getrusage(RUSAGE_CHILDREN, &reaped)) die("getrusage");

  /* Children of a parent that ignores SIGCHLD are in no rusage: the other two counts have them. */
  report->cpu_us = larger(time_us(reaped.ru_utime) + time_us(reaped.ru_stime), watch->peak.cpu_us);
  if (watch->command->alone && container_cpu_us > report->cpu_us + TICK_US)
    report->cpu_us = container_cpu_us;

  int64_t resident_peak = reaped.ru_maxrss * 1024;
  if (cause == EXITED) cause = final_cause(watch, resident_peak);
  if ((cause == OVER_WALL || cause == STARVED) && report->cpu_us > limits->cpu_us) cause = OVER_CPU;
  report->cause = cause;
  report->code = WIFSIGNALED(watch->status) ? WTERMSIG(watch->status) : WEXITSTATUS(watch->status);
  report->wall_us = report->ended_us - watch->started_us;
  report->memory_bytes =
      larger(watch->peak.memory_bytes, resident_peak - watch->peak.mapped_input_bytes);
  if (cause != OVER_MEMORY && report->memory_bytes > limits->memory_bytes)
    report->memory_bytes = limits->memory_bytes;
}

static int open_log(struct command *command) {
  int ends[2];
  /* The mode lets a program reopen it as /dev/stderr. */
  if (pipe2(ends, O_CLOEXEC) || fchmod(ends[0], 0622) || fcntl(ends[0], F_SETFL, O_NONBLOCK))
    die("making the log's pipe");
  fcntl(ends[0], F_SETPIPE_SZ, LOG_PIPE_BYTES);
  for (size_t i = 0; i < command->descriptor_count; i++)
    if (command->descriptors[i].kind == WRITE_LOG) command->descriptors[i].fd = ends[1];
  return ends[0];
}

/* Its own ends close first, or two keepers would wait for each other. */
static void outlast_partner(const struct command *command) {
  static char discarded[64 << 10];
  const struct descriptor *descriptors = command->descriptors;
  for (size_t i = 0; i < command->descriptor_count; i++)
    if (descriptors[i].kind == WRITE_PIPE) close(descriptors[i].fd);
  for (size_t i = 0; i < command->descriptor_count; i++) {
    /* The program may have made its end non-blocking. */
    if (descriptors[i].kind != READ_PIPE || fcntl(descriptors[i].fd, F_SETFL, 0)) continue;
    while (read(descriptors[i].fd, discarded, sizeof discarded) > 0) continue;
  }
}

void keep(struct command *command, struct report *report, const struct report *partner) {
  sigset_t child_ended;
  sigemptyset(&child_ended);
  sigaddset(&child_ended, SIGCHLD);
  sigprocmask(SIG_BLOCK, &child_ended, NULL);
  int signals = signalfd(-1, &child_ended, SFD_CLOEXEC);
  if (signals < 0 || prctl(PR_SET_CHILD_SUBREAPER, 1)) die("starting a keeper");

  struct watch watch = {
      .command = command, .report = report, .partner = partner, .log_fd = open_log(command)};
  int64_t earlier_kills = cgroup_memory_kills(), earlier_cpu_us = others_cpu_us();
  watch.started_us = clock_us(CLOCK_MONOTONIC);
  delay_start(watch.started_us);
  watch.program = start_program(command, report);

  enum cause cause = supervise(&watch, signals);
  report->ended_us = clock_us(CLOCK_MONOTONIC);
  while (reap(&watch)) {
    kill_descendants(command->role);
    usleep(200);
  }
  log_drain(&report->log, watch.log_fd);
  report->backstop = cgroup_memory_kills() > earlier_kills;
  fill_report(&watch, cause, others_cpu_us() - earlier_cpu_us);
  report->has_ended_group =
      report->cause == STARVED ||
      (command->ends_group && (report->cause != EXITED || report->code != command->sparing_code));
  outlast_partner(command);
  _exit(0);
}
