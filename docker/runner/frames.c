/* A frame is a type byte, a 32-bit big-endian size, and that many bytes. */
#include "runner.h"
#include <arpa/inet.h>

enum { HEADER = 5 };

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

static bool read_all(void *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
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

void write_frame(char type, const void *payload, size_t size) {
  /* One write for a small frame: each is a separate trip through the engine. */
  char frame[4096] = {type};
  uint32_t encoded = htonl(size);
  size_t first = size < sizeof frame - HEADER ? size : sizeof frame - HEADER;
  memcpy(frame + 1, &encoded, sizeof encoded);
  memcpy(frame + HEADER, payload, first);
  write_all(STDOUT_FILENO, frame, HEADER + first);
  write_all(STDOUT_FILENO, (const char *)payload + first, size - first);
}
