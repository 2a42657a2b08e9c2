/* The runner's store: named files in memory, which no path in the sandbox reaches. */
#include "runner.h"
#include <sys/mman.h>
#include <sys/sendfile.h>

struct stored {
  char *name;
  int fd;
  struct stored *next;
};
static struct stored *files;

static struct stored **find(const char *name) {
  struct stored **link = &files;
  while (*link && strcmp((*link)->name, name)) link = &(*link)->next;
  return link;
}

static int stored_fd(const char *name) {
  struct stored *file = *find(name);
  if (!file) die("no such stored file");
  return file->fd;
}

/* Replaces any file of that name. The store owns the descriptor. */
int file_create(const char *name) {
  file_drop(name);
  struct stored *file = malloc(sizeof *file);
  if (!file) die("malloc");
  *file = (struct stored){strdup(name), memfd_create("", MFD_CLOEXEC | MFD_ALLOW_SEALING), files};
  if (!file->name || file->fd < 0) die("storing a file");
  files = file;
  return file->fd;
}

/* A new read-only descriptor with its own offset. The caller closes it. */
int file_open(const char *name) {
  int fd = stored_fd(name);
  char path[32];
  snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
  /* Programs reopen /dev/stdin, and an earlier one may have changed the mode. */
  int opened = fchmod(fd, 0444) ? -1 : open(path, O_RDONLY | O_CLOEXEC);
  if (opened < 0) die("opening a stored file");
  return opened;
}

/* From here on nobody can change the file, even through /proc/self/fd. */
void file_seal(int fd) {
  /* EPERM: a program forbade seals on its own output, which no solution reads afterwards. */
  if (fcntl(fd, F_ADD_SEALS, F_SEAL_WRITE | F_SEAL_GROW | F_SEAL_SHRINK) && errno != EPERM)
    die("sealing a file");
}

void file_send(const char *name) {
  static char chunk[64 << 10];
  int fd = stored_fd(name);
  ssize_t got;
  for (off_t offset = 0; (got = pread(fd, chunk, sizeof chunk, offset)) > 0; offset += got)
    write_frame('D', chunk, got);
  if (got < 0) die("reading a stored file");
  write_frame('K', "", 0);
}

/* Whether a stored file has this size and CRC-32. */
bool file_matches(const char *name, int64_t size, uint32_t crc) {
  unsigned char chunk[4096];
  int fd = stored_fd(name);
  if (file_size(fd) != size) return false;
  uint32_t sum = UINT32_MAX;
  ssize_t got;
  for (off_t offset = 0; (got = pread(fd, chunk, sizeof chunk, offset)) > 0; offset += got)
    for (ssize_t i = 0; i < got; i++) {
      sum ^= chunk[i];
      for (int bit = 0; bit < 8; bit++) sum = (sum >> 1) ^ (sum & 1 ? 0xEDB88320 : 0);
    }
  return ~sum == crc;
}

void file_drop(const char *name) {
  struct stored **link = find(name), *file = *link;
  if (!file) return;
  *link = file->next;
  close(file->fd);
  free(file->name);
  free(file);
}

void file_drop_all(void) {
  while (files) file_drop(files->name);
}

int64_t file_size(int fd) {
  struct stat status;
  if (fstat(fd, &status)) die("fstat");
  return status.st_size;
}

void file_copy(int to, int from) {
  ssize_t copied;
  while ((copied = sendfile(to, from, NULL, 1 << 30)) > 0) continue;
  if (copied < 0) die("copying a file");
}
