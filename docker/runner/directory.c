/* A command's directory: filled before it starts, read and removed once all its processes are dead.
 */
#include "runner.h"
#include <dirent.h>
#include <limits.h>
#include <sys/mount.h>

enum { MAX_COLLECTED = 1000, MAX_DEPTH = 32 };
enum { OPEN_DIRECTORY = O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC };

/* Lasts until the next call. */
const char *directory_path(enum role role) {
  static char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/%s/work", sandbox.box, role_names[role]);
  return path;
}

/* Done here because bubblewrap can limit a tmpfs only from version 0.7. */
void directory_mount(enum role role, const char *options) {
  char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/%s", sandbox.box, role_names[role]);
  if (mount("tmpfs", path, "tmpfs", MS_NOSUID | MS_NODEV, options)) die("mounting scratch space");
}

static void give(int parent, const char *path, enum role role) {
  uid_t uid = role_uid(role);
  if (sandbox.isolation == BY_USERS && fchownat(parent, path, uid, uid, 0)) die("chown");
}

static void make_directory(int parent, const char *path, enum role role) {
  if (mkdirat(parent, path, 0700) && errno != EEXIST) die("mkdir");
  give(parent, path, role);
}

static void place(int directory, const struct input *input, struct command *command) {
  char path[PATH_MAX];
  snprintf(path, sizeof path, "%s", input->path);
  for (char *slash = path; (slash = strchr(slash, '/')); *slash++ = '/') {
    *slash = 0;
    make_directory(directory, path, command->role);
  }
  int from = file_open(input->name);
  int to = openat(directory, path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                  input->executable ? 0700 : 0600);
  if (to < 0) die("placing an input");
  file_copy(to, from);
  give(directory, path, command->role);
  command->given_bytes += file_size(from);
  close(from);
  close(to);
}

void directory_fill(struct command *command) {
  const char *path = directory_path(command->role);
  make_directory(AT_FDCWD, path, command->role);
  int directory = open(path, OPEN_DIRECTORY);
  if (directory < 0) die("opening a command's directory");
  if (command->collect_directory)
    make_directory(directory, command->collect_directory, command->role);
  for (size_t i = 0; i < command->input_count; i++) place(directory, &command->inputs[i], command);
  close(directory);
}

/* For entries known to be directories: a program may have taken every permission from its own. */
static DIR *enter(int parent, const char *name) {
  int fd = fchmodat(parent, name, 0700, 0) ? -1 : openat(parent, name, OPEN_DIRECTORY);
  DIR *directory = fd < 0 ? NULL : fdopendir(fd);
  if (!directory) die("entering a directory");
  return directory;
}

static const char *next_entry(DIR *directory, struct stat *status) {
  for (struct dirent *entry; (entry = readdir(directory));) {
    if (!strcmp(entry->d_name, ".") || !strcmp(entry->d_name, "..")) continue;
    if (fstatat(dirfd(directory), entry->d_name, status, AT_SYMLINK_NOFOLLOW)) die("fstatat");
    return entry->d_name;
  }
  return NULL;
}

struct allowance {
  int64_t bytes, files;
};

static void store(int parent, const char *entry, const char *name) {
  int from = openat(parent, entry, O_RDONLY | O_NOFOLLOW | O_CLOEXEC);
  if (from < 0) die("opening a collected file");
  int to = file_create(name);
  file_copy(to, from);
  file_seal(to);
  close(from);
  write_frame('F', name, strlen(name));
}

static bool collect(int parent, const char *entry, const char *prefix, int depth,
                    struct allowance *left) {
  DIR *directory = enter(parent, entry);
  bool fits = depth < MAX_DEPTH;
  struct stat status;
  for (const char *child; fits && (child = next_entry(directory, &status));) {
    char *name;
    if (asprintf(&name, "%s/%s", prefix, child) < 0) die("asprintf");
    if (S_ISDIR(status.st_mode)) fits = collect(dirfd(directory), child, name, depth + 1, left);
    else if (S_ISREG(status.st_mode)) {
      fits = (left->bytes -= status.st_size) >= 0 && --left->files >= 0;
      if (fits) store(dirfd(directory), child, name);
    }
    free(name);
  }
  closedir(directory);
  return fits;
}

/* Stores the regular files that the command left, and nothing else. False if they are too much. */
bool directory_collect(const struct command *command) {
  struct allowance left = {command->limits.output_bytes, MAX_COLLECTED};
  DIR *work = enter(AT_FDCWD, directory_path(command->role));
  struct stat status;
  bool fits = true;
  if (!fstatat(dirfd(work), command->collect_directory, &status, AT_SYMLINK_NOFOLLOW) &&
      S_ISDIR(status.st_mode))
    fits = collect(dirfd(work), command->collect_directory, command->collect_prefix, 0, &left);
  closedir(work);
  return fits;
}

/*
 * Subdirectories are moved up beside the directory and removed in their turn, so a tree of any
 * depth needs no recursion. They are numbered in a place that no program could write to.
 */
void directory_remove(enum role role) {
  char path[PATH_MAX], name[32] = "work", moved[32];
  snprintf(path, sizeof path, "%s/%s", sandbox.box, role_names[role]);
  int top = open(path, OPEN_DIRECTORY);
  if (top < 0) die("opening a role's directory");
  for (size_t found = 0, removed = 0; removed <= found;) {
    DIR *directory = enter(top, name);
    int fd = dirfd(directory);
    struct stat status;
    for (const char *entry; (entry = next_entry(directory, &status));) {
      if (S_ISDIR(status.st_mode)) {
        snprintf(moved, sizeof moved, "%zu", ++found);
        if (fchmodat(fd, entry, 0700, 0) || renameat(fd, entry, top, moved)) die("rename");
      } else if (unlinkat(fd, entry, 0)) die("unlink");
    }
    closedir(directory);
    if (unlinkat(top, name, AT_REMOVEDIR)) die("rmdir");
    snprintf(name, sizeof name, "%zu", ++removed);
  }
  close(top);
}
