/*
 * How long a command was held up by what lies outside its sandbox. That time is not its wall time.
 *
 * The kernel counts how long each thread stood in the run queue. But threads also wait for each
 * other, so those waits count only up to the time that the core really spent on strangers: what is
 * left of the clock after the sandbox's CPU time and the core's idle time. No program can raise
 * that. A frozen or throttled sandbox stands in no queue; it shows in the keeper's late ticks.
 */
#include "runner.h"
#include <sched.h>
#include <time.h>

enum { SAMPLE_US = 5 * TICK_US, LATE_US = 3 * TICK_US, MAX_THREADS = 512 };

struct thread {
  pid_t id;
  int64_t ran_ns, waited_us;
};

struct core {
  int64_t idle_us, stolen_us;
};

/* A keeper is a process of its own, and watches one command. */
static struct {
  int64_t started_us, ticked_us, sampled_us;
  int64_t cgroup_at_start_us, own_us, partner_waited_us, last_pid;
  struct core core_at_start, core;
  int64_t queued_us, frozen_us, held_up_us;
  struct thread threads[MAX_THREADS];
  size_t thread_count;
} past;

static struct core read_core(void) {
  static char text[128 << 10];
  char label[16];
  int length = snprintf(label, sizeof label, "\ncpu%d ", sched_getcpu());
  const char *line = read_text("/proc/stat", text, sizeof text) ? strstr(text, label) : NULL;
  long long idle = 0, iowait = 0, steal = 0, unit_us = 1000000 / sysconf(_SC_CLK_TCK);
  if (line) sscanf(line + length, "%*s %*s %*s %lld %lld %*s %*s %lld", &idle, &iowait, &steal);
  return (struct core){(idle + iowait) * unit_us, steal * unit_us};
}

/* Of this PID namespace. Without one of its own, the number says nothing of the command. */
static int64_t last_pid(void) {
  char text[128], *last;
  if (sandbox.isolation == NOT_ISOLATED || !read_text("/proc/loadavg", text, sizeof text)) return 0;
  return (last = strrchr(text, ' ')) ? atoll(last) : 0;
}

static bool read_thread(pid_t pid, pid_t id, const char *file, char *text, size_t capacity) {
  char path[32];
  snprintf(path, sizeof path, "task/%d/%s", id, file);
  return read_process(pid, path, text, capacity);
}

static bool is_runnable(pid_t pid, pid_t id) {
  char stat[256];
  const char *after_name = read_thread(pid, id, "stat", stat, sizeof stat) ? strrchr(stat, ')') : 0;
  return after_name && !strncmp(after_name, ") R", 3);
}

static struct thread sample_thread(pid_t pid, struct thread before, int64_t interval_us) {
  char text[128];
  long long ran_ns = 0, waited_ns = 0;
  if (read_thread(pid, before.id, "schedstat", text, sizeof text))
    sscanf(text, "%lld %lld", &ran_ns, &waited_ns);
  /* The kernel adds a wait only once it is over, so one under way is counted in advance. */
  bool is_stuck = ran_ns == before.ran_ns && is_runnable(pid, before.id);
  int64_t at_least_us = before.waited_us + (is_stuck ? interval_us : 0);
  return (struct thread){before.id, ran_ns, larger(waited_ns / 1000, at_least_us)};
}

/* The waits of all threads since the last sample. */
static int64_t new_waits_us(int64_t interval_us, bool had_births) {
  static struct thread now[MAX_THREADS];
  size_t count = 0, survivors = 0;
  int64_t waits_us = 0;
  const pid_t *pids;
  for (size_t left = list_descendants(&pids); left > 0; left--, pids++) {
    DIR *directory = open_threads(*pids);
    for (pid_t id; count < MAX_THREADS && (id = next_pid(directory)); count++) {
      struct thread before = {.id = id};
      for (size_t i = 0; i < past.thread_count; i++)
        if (past.threads[i].id == id) before = past.threads[i], survivors++;
      now[count] = sample_thread(*pids, before, interval_us);
      waits_us += now[count].waited_us - before.waited_us;
    }
    if (directory) closedir(directory);
  }
  /* A thread takes its count with it when it ends; it may have waited all along. */
  if (had_births || survivors < past.thread_count) waits_us = larger(waits_us, interval_us);
  memcpy(past.threads, now, count * sizeof *now);
  past.thread_count = count;
  return waits_us;
}

/* All the CPU time that the sandbox has used since the start, rather too much than too little. */
static int64_t own_cpu_us(const struct report *report, const struct report *partner) {
  if (past.cgroup_at_start_us) return cgroup_cpu_us() - past.cgroup_at_start_us;
  /* With no cgroup, each child may have spent a tick unseen. */
  return report->cpu_so_far_us + partner->cpu_so_far_us + clock_us(CLOCK_PROCESS_CPUTIME_ID) +
         (report->births + partner->births) * TICK_US;
}

void delay_start(int64_t now_us) {
  past.started_us = past.ticked_us = past.sampled_us = now_us;
  past.cgroup_at_start_us = cgroup_cpu_us();
  past.core_at_start = past.core = read_core();
  past.last_pid = last_pid();
}

int64_t delay_so_far_us(struct report *report, const struct report *partner, int64_t now_us) {
  int64_t gap_us = now_us - past.ticked_us, interval_us = now_us - past.sampled_us;
  past.ticked_us = now_us;
  if (gap_us < LATE_US && interval_us < SAMPLE_US) return past.held_up_us;
  past.sampled_us = now_us;

  int64_t pid = last_pid(), births = pid < past.last_pid ? pid : pid - past.last_pid;
  past.last_pid = pid;
  report->births += births;
  int64_t waits_us = new_waits_us(interval_us, births > 0);
  report->waited_us += waits_us;

  /* A command that waits for its partner is held up with it, and a hypervisor holds up both. */
  struct core core = read_core();
  int64_t partner_waited_us = partner->waited_us;
  waits_us += partner_waited_us - past.partner_waited_us + core.stolen_us - past.core.stolen_us;
  past.partner_waited_us = partner_waited_us;
  past.core = core;

  int64_t own_us = own_cpu_us(report, partner), unused_us = now_us - past.started_us - own_us;
  int64_t strangers_us = unused_us - (core.idle_us - past.core_at_start.idle_us);
  /* The excess is dropped, or waits among its own threads would pay for a later sleep. */
  past.queued_us = larger(past.queued_us, smaller(past.queued_us + waits_us, strangers_us));
  if (gap_us >= LATE_US) past.frozen_us += larger(0, gap_us - TICK_US - (own_us - past.own_us));
  past.own_us = own_us;
  return past.held_up_us = larger(0, smaller(past.queued_us + past.frozen_us, unused_us));
}
