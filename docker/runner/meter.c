/* Measures a keeper's descendants through /proc. */
#include "runner.h"
#include <sys/fsuid.h>
#include <time.h>

enum { MAX_PROCESSES = 8192, MAX_DESCENDANTS = 512 };

int64_t clock_us(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return time.tv_sec * 1000000LL + time.tv_nsec / 1000;
}

bool read_text(const char *path, char *text, size_t capacity) {
  int fd = open(path, O_RDONLY | O_CLOEXEC);
  if (fd < 0) return false;
  ssize_t size = read(fd, text, capacity - 1);
  close(fd);
  if (size > 0) text[size] = 0;
  return size > 0;
}

/* Labels start with a newline, which /proc escapes in the one line that a program can name. */
int64_t number_after(const char *text, const char *label) {
  const char *found = strstr(text, label);
  return found ? atoll(found + strlen(label)) : 0;
}

bool read_process(pid_t pid, const char *file, char *text, size_t capacity) {
  char path[64];
  snprintf(path, sizeof path, "/proc/%d/%s", pid, file);
  return read_text(path, text, capacity);
}

DIR *open_threads(pid_t pid) {
  char path[64];
  snprintf(path, sizeof path, "/proc/%d/task", pid);
  return opendir(path);
}

pid_t next_pid(DIR *directory) {
  for (struct dirent *entry; directory && (entry = readdir(directory));)
    if (atoi(entry->d_name) > 0) return atoi(entry->d_name);
  return 0;
}

/* The list lasts until the next call. */
size_t list_descendants(const pid_t **pids) {
  static struct { pid_t pid, parent; } all[MAX_PROCESSES];
  static pid_t family[MAX_DESCENDANTS + 1];
  size_t total = 0, count = 1;
  family[0] = getpid();

  DIR *proc = opendir("/proc");
  if (!proc) die("opening /proc");
  for (pid_t pid; total < MAX_PROCESSES && (pid = next_pid(proc));) {
    char stat[256], *after_name;
    if (pid == 1 || pid == family[0] || !read_process(pid, "stat", stat, sizeof stat)) continue;
    all[total].pid = pid;
    if ((after_name = strrchr(stat, ')')))
      total += sscanf(after_name, ") %*c %d", &all[total].parent) == 1;
  }
  closedir(proc);

  for (size_t parent = 0; parent < count; parent++)
    for (size_t i = 0; i < total && count < COUNT(family); i++)
      if (all[i].parent == family[parent]) family[count++] = all[i].pid;
  *pids = family + 1;
  return count - 1;
}

/* Once a process's first thread has exited, only its other threads show its memory. */
static pid_t read_live_status(pid_t pid, char *status, size_t capacity) {
  if (!read_process(pid, "status", status, capacity)) return 0;
  if (strstr(status, "\nVmRSS:")) return pid;
  DIR *threads = open_threads(pid);
  pid_t thread;
  while ((thread = next_pid(threads)))
    if (read_process(thread, "status", status, capacity) && strstr(status, "\nVmRSS:")) break;
  if (threads) closedir(threads);
  return thread ? thread : pid;
}

bool is_dumping_core(pid_t pid) {
  char status[4096] = "";
  read_live_status(pid, status, sizeof status);
  return number_after(status, "\nCoreDumping:");
}

/* The CPU time of every process seen so far, the dead as they were last seen. */
static int64_t total_cpu_us(const pid_t *pids, size_t count) {
  static struct seen {
    pid_t pid;
    int64_t cpu_us;
  } before[MAX_DESCENDANTS], now[MAX_DESCENDANTS];
  static size_t count_before;
  static int64_t total_us;
  for (size_t i = 0; i < count; i++) {
    int64_t earlier_us = 0;
    for (size_t j = 0; j < count_before; j++)
      if (before[j].pid == pids[i]) earlier_us = before[j].cpu_us;
    clockid_t clock;
    struct timespec time;
    now[i] = (struct seen){pids[i], earlier_us};
    if (clock_getcpuclockid(pids[i], &clock) || clock_gettime(clock, &time)) continue;
    now[i].cpu_us = time.tv_sec * 1000000LL + time.tv_nsec / 1000;
    if (now[i].cpu_us > earlier_us) total_us += now[i].cpu_us - earlier_us;
  }
  memcpy(before, now, count * sizeof *now);
  count_before = count;
  return total_us;
}

/* A thread's share of pages that several processes hold; `resident` where it hides them. */
static int64_t share_of(pid_t thread, int64_t resident, enum role role) {
  char rollup[2048];
  bool as_user = sandbox.isolation == BY_USERS;
  if (as_user) setfsgid(role_uid(role)), setfsuid(role_uid(role));
  bool known = read_process(thread, "smaps_rollup", rollup, sizeof rollup);
  bool hidden = !known && (errno == EACCES || errno == EPERM);
  if (as_user) setfsuid(0), setfsgid(0);
  return known ? number_after(rollup, "\nPss:") * 1024 : hidden ? resident : 0;
}

struct usage measure(const struct command *command) {
  const pid_t *pids;
  size_t count = list_descendants(&pids);
  struct usage usage = {.cpu_us = total_cpu_us(pids, count)};
  pid_t threads[MAX_DESCENDANTS];
  int64_t resident[MAX_DESCENDANTS], largest = 0, sum = 0;

  for (size_t i = 0; i < count; i++) {
    char status[4096] = "";
    threads[i] = read_live_status(pids[i], status, sizeof status);
    int64_t mapped = number_after(status, "\nRssShmem:") * 1024;
    if (mapped > command->given_bytes) mapped = command->given_bytes;
    if (mapped > usage.mapped_input_bytes) usage.mapped_input_bytes = mapped;
    resident[i] = number_after(status, "\nVmRSS:") * 1024 - mapped;
    if (resident[i] > largest) largest = resident[i];
    sum += resident[i];
    usage.tasks += number_after(status, "\nThreads:");
  }

  /*
   * Forked processes share pages, so their sum overstates. The exact figure is costly, and is
   * taken only where the sum would decide. A vfork child shows all of its parent's memory for an
   * instant, so the excess must last two ticks.
   */
  static bool was_over;
  int64_t limit = command->limits.memory_bytes, exact = -usage.mapped_input_bytes;
  if (sum > limit && largest <= limit)
    for (size_t i = 0; i < count; i++) exact += share_of(threads[i], resident[i], command->role);
  usage.memory_bytes = exact > largest && (exact <= limit || was_over) ? exact : largest;
  was_over = exact > limit;
  return usage;
}
