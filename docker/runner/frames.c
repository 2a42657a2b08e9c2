/* A frame is a type byte, a 32-bit big-endian size, and that many bytes. */
#include "runner.h"
#include <arpa/inet.h>
#include <poll.h>

enum { HEADER = 5 };

/* Each write is a separate trip through the engine, so frames are gathered until the runner would wait. */
static struct {
  size_t size;
  char bytes[32 << 10];
} unsent;

void die(const char *what) {
  if (errno) dprintf(STDERR_FILENO, "%s: %s\n", what, strerror(errno));
  else dprintf(STDERR_FILENO, "%s\n", what);
  _exit(1);
}

void write_all(int fd, const void *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t written = write(fd, (const char *)bytes + done, size - done);
    if (written < 0) die("write");
    done += written;
  }
}

void flush_frames(void) {
  write_all(STDOUT_FILENO, unsent.bytes, unsent.size);
  unsent.size = 0;
}

static bool read_all(void *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    if (unsent.size && poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, 0) < 1) flush_frames();
    ssize_t got = read(STDIN_FILENO, (char *)bytes + done, size - done);
    if (got <= 0) return false;
    done += got;
  }
  return true;
}

/* The payload ends in an extra NUL and lasts until the next call. False once the worker is gone. */
bool read_frame(char *type, char **payload, size_t *size) {
  static char buffer[MAX_FRAME + 1];
  char header[HEADER];
  uint32_t encoded;
  if (!read_all(header, HEADER)) return false;
  memcpy(&encoded, header + 1, sizeof encoded);
  *type = header[0];
  *size = ntohl(encoded);
  *payload = buffer;
  if (*size > MAX_FRAME) die("a frame is too large");
  buffer[*size] = 0;
  return read_all(buffer, *size);
}

static void gather(const void *bytes, size_t size) {
  if (unsent.size + size > sizeof unsent.bytes) flush_frames();
  if (size > sizeof unsent.bytes) {
    write_all(STDOUT_FILENO, bytes, size);
    return;
  }
  memcpy(unsent.bytes + unsent.size, bytes, size);
  unsent.size += size;
}

void write_frame(char type, const void *payload, size_t size) {
  char header[HEADER] = {type};
  uint32_t encoded = htonl(size);
  memcpy(header + 1, &encoded, sizeof encoded);
  gather(header, HEADER);
  gather(payload, size);
}
