/* Standard error may be of any length and fail nothing: its start and its end are kept. */
#include "runner.h"

enum { MOST_PER_DRAIN = 1 << 20 };

/* Reads what the pipe holds, but returns to the keeper's other duties however fast it refills. */
size_t log_drain(struct log *log, int fd) {
  size_t before = log->total;
  while (log->total - before < MOST_PER_DRAIN) {
    bool in_head = log->total < LOG_HEAD;
    size_t offset = in_head ? log->total : (log->total - LOG_HEAD) % LOG_TAIL;
    ssize_t got = in_head ? read(fd, log->head + offset, LOG_HEAD - offset)
                          : read(fd, log->tail + offset, LOG_TAIL - offset);
    if (got <= 0) break;
    log->total += got;
  }
  return log->total - before;
}

void log_send(const struct log *log) {
  if (log->total == 0) return;
  write_frame('L', log->head, log->total < LOG_HEAD ? log->total : LOG_HEAD);
  if (log->total <= LOG_HEAD) return;

  size_t rest = log->total - LOG_HEAD, oldest = rest % LOG_TAIL;
  if (rest > LOG_TAIL) {
    char gap[64];
    write_frame('L', gap, snprintf(gap, sizeof gap, "\n[%zu bytes left out]\n", rest - LOG_TAIL));
  }
  if (rest >= LOG_TAIL) write_frame('L', log->tail + oldest, LOG_TAIL - oldest);
  write_frame('L', log->tail, oldest);
}
