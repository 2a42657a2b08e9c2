/*
 * A command's pseudo-terminal. The runner relays it, not the keeper, so that a slow worker never
 * holds up the metering.
 */
#include "runner.h"
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <termios.h>

enum { COLUMNS = 80, ROWS = 24, MOST_WAITING_KEYS = 1 << 20 };

static struct {
  int master, slave;
  int life[2]; /* a pipe that gets a byte as the program starts, and closes as its keeper ends */
  size_t waiting;
  char keys[MOST_WAITING_KEYS];
} terminal;

static void open_ends(const char *multiplexer) {
  terminal.master = open(multiplexer, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (terminal.master < 0 || unlockpt(terminal.master)) die("opening a terminal");
  terminal.slave = ioctl(terminal.master, TIOCGPTPEER, O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (terminal.slave < 0) die("opening a terminal's other end");
}

/* A program would own the mount, and could mark it for a later one: it goes before any starts. */
static void open_ends_unseen(void) {
  if (mount("devpts", PRIVATE_WORK, "devpts", MS_NOSUID | MS_NOEXEC, "newinstance,ptmxmode=0600"))
    die("mounting devpts");
  open_ends(PRIVATE_WORK "/ptmx");
  if (umount2(PRIVATE_WORK, MNT_DETACH)) die("unmounting devpts");
}

/* Returns the command's end, which stays open until terminal_relay returns. */
int terminal_open(enum role role) {
  if (sandbox.isolation == BY_NAMESPACES) open_ends_unseen();
  else open_ends("/dev/ptmx");
  /* Programs reopen it as /dev/stdin. */
  if (sandbox.isolation == BY_USERS && fchown(terminal.slave, role_uid(role), -1)) die("chown");

  struct termios modes;
  if (tcgetattr(terminal.slave, &modes)) die("tcgetattr");
  modes.c_iflag |= IUTF8;
  if (tcsetattr(terminal.slave, TCSANOW, &modes) ||
      ioctl(terminal.slave, TIOCSWINSZ, &(struct winsize){.ws_row = ROWS, .ws_col = COLUMNS}) ||
      pipe2(terminal.life, O_CLOEXEC))
    die("setting up a terminal");
  terminal.waiting = 0;
  return terminal.slave;
}

/* Called by the program's process. Until it controls the terminal, a Ctrl-C would reach nobody. */
bool terminal_take(void) {
  return !ioctl(terminal.slave, TIOCSCTTY, 0) && write(terminal.life[1], "", 1) == 1;
}

/* An interrupt discards earlier keys anyway, and behind unread ones the kernel would not see it. */
static const char *skip_to_interrupt(const char *keys, size_t size) {
  struct termios modes;
  if (tcgetattr(terminal.slave, &modes) || (modes.c_lflag & (ISIG | NOFLSH)) != ISIG ||
      modes.c_cc[VINTR] == _POSIX_VDISABLE)
    return keys;
  const char *interrupt = memchr(keys, modes.c_cc[VINTR], size);
  if (!interrupt) return keys;
  tcflush(terminal.slave, TCIFLUSH);
  terminal.waiting = 0;
  return interrupt;
}

/* Keys that find no room are dropped. False once the worker is gone. */
static bool receive_keys(void) {
  char type, *payload;
  size_t size;
  if (!read_frame(&type, &payload, &size)) return false;
  errno = 0;
  if (type != 'T') die("a request came while a terminal was open");
  const char *keys = skip_to_interrupt(payload, size);
  size -= keys - payload;
  if (size > MOST_WAITING_KEYS - terminal.waiting) size = MOST_WAITING_KEYS - terminal.waiting;
  memcpy(terminal.keys + terminal.waiting, keys, size);
  terminal.waiting += size;
  return true;
}

static void type_keys(void) {
  ssize_t taken = write(terminal.master, terminal.keys, terminal.waiting);
  if (taken > 0) memmove(terminal.keys, terminal.keys + taken, terminal.waiting -= taken);
}

/* False where there was nothing, or too much. */
static bool send_output(struct report *report, int64_t limit) {
  char output[4000];
  int64_t room = limit - report->terminal_bytes;
  ssize_t got = room < 0 ? 0 : read(terminal.master, output, sizeof output);
  if (got <= 0) return false;
  report->terminal_bytes += got;
  if (room > 0) write_frame('T', output, got < room ? got : room);
  return true;
}

/* Carries keys in and output out, until the keeper has ended. */
void terminal_relay(const struct command *command, struct report *report) {
  int64_t limit = command->limits.output_bytes;
  int worker = STDIN_FILENO;
  close(terminal.life[1]);
  for (;;) {
    flush_frames();
    short wanted = POLLIN | (terminal.waiting ? POLLOUT : 0);
    struct pollfd events[] = {{terminal.life[0], POLLIN, 0},
                              {worker, POLLIN, 0},
                              {report->terminal_bytes > limit ? -1 : terminal.master, wanted, 0}};
    if (poll(events, COUNT(events), -1) < 0) die("poll");
    if (events[0].revents) {
      char started;
      if (read(terminal.life[0], &started, 1) != 1) break;
      write_frame('S', "", 0);
    }
    if (events[1].revents && !receive_keys()) worker = -1;
    if (events[2].revents & POLLOUT) type_keys();
    if (events[2].revents & POLLIN) send_output(report, limit);
  }
  while (send_output(report, limit)) continue;
  if (report->terminal_bytes > limit) report->cause = OVER_OUTPUT;
  close(terminal.life[0]);
  close(terminal.slave);
  close(terminal.master);
}
