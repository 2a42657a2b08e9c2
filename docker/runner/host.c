/* Settings in which hosts differ, made the same for every program that descends from the runner. */
#include "runner.h"
#include <sys/prctl.h>
#include <sys/resource.h>

/* With huge pages, one touched byte makes 2 MB resident, and a sparse table seems ten times its size. */
static void use_small_pages(void) {
  if (prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0)) die("disabling huge pages");
}

/*
 * Where cores are piped to a crash handler, the kernel ignores every limit but 1. That limit is out
 * of reach under a hard limit of 0, so a core is also to hold none of the program's memory.
 */
static void dump_no_cores(void) {
  if (setrlimit(RLIMIT_CORE, &(struct rlimit){1, 1}) && errno != EPERM) die("limiting cores");
  int filter = open("/proc/self/coredump_filter", O_WRONLY | O_CLOEXEC);
  if (filter < 0) return;
  write_all(filter, "0", 1);
  close(filter);
}

/* seccomp.c keeps programs from undoing these. */
void level_host(void) {
  use_small_pages();
  dump_no_cores();
}
