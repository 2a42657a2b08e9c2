/* Between jobs: forgets every stored file, and ends the runner unless nothing else is left. */
#include "runner.h"
#include <dirent.h>
#include <limits.h>

static void expect(bool clean, const char *leftover) {
  errno = 0;
  if (!clean) die(leftover);
}

static bool is_empty(const char *path) {
  DIR *directory = opendir(path);
  if (!directory) return errno == ENOENT;
  int entries = 0;
  while (readdir(directory)) entries++;
  closedir(directory);
  return entries <= 2;
}

static bool has_only_heading(const char *path) {
  char table[1024];
  return !read_text(path, table, sizeof table) || strchr(table, '\n') == strrchr(table, '\n');
}

void wipe(void) {
  file_drop_all();
  const pid_t *pids;
  expect(list_descendants(&pids) == 0, "a process was left behind");
  for (int role = 0; role < ROLES; role++) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", sandbox.box, role_names[role]);
    expect(is_empty(path), "a file was left behind");
  }
  if (sandbox.isolation != NOT_ISOLATED) {
    expect(is_empty("/dev/shm") && is_empty("/dev/mqueue"), "a shared object was left behind");
    expect(has_only_heading("/proc/sysvipc/shm") && has_only_heading("/proc/sysvipc/sem") &&
               has_only_heading("/proc/sysvipc/msg"),
           "a System V object was left behind");
  }
  write_frame('K', "", 0);
}
