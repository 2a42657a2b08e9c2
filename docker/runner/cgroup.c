/* The container's own counters, on cgroup v1 or v2. Without them each reads as 0. */
#include "runner.h"

static bool unified, has_cpu_v1, has_memory_v1;

/* An engine may show the host's cgroups; the container's own holds the runner alone. */
static bool is_own(const char *members_path) {
  char members[16];
  return read_text(members_path, members, sizeof members) && !strcmp(members, "1\n");
}

void cgroup_find(void) {
  unified = is_own("/sys/fs/cgroup/cgroup.procs");
  has_cpu_v1 = is_own("/sys/fs/cgroup/cpuacct/cgroup.procs");
  has_memory_v1 = is_own("/sys/fs/cgroup/memory/cgroup.procs");
}

static int64_t counter(const char *path, const char *label) {
  char text[1024];
  return read_text(path, text, sizeof text) ? number_after(text, label) : 0;
}

int64_t cgroup_cpu_us(void) {
  if (unified) return counter("/sys/fs/cgroup/cpu.stat", "usage_usec ");
  return has_cpu_v1 ? counter("/sys/fs/cgroup/cpuacct/cpuacct.usage", "") / 1000 : 0;
}

int64_t cgroup_memory_kills(void) {
  if (unified) return counter("/sys/fs/cgroup/memory.events", "\noom_kill ");
  return has_memory_v1 ? counter("/sys/fs/cgroup/memory/memory.oom_control", "\noom_kill ") : 0;
}
