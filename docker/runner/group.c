/* Runs the commands of one request side by side and answers with an outcome for each. */
#include "runner.h"
#include <inttypes.h>
#include <sys/mman.h>
#include <sys/wait.h>

enum { PIPES = 2 };

static const char *const cause_names[] = {
    [EXITED] = "exited",        [SIGNALLED] = "signalled", [OVER_CPU] = "cpu",
    [OVER_WALL] = "wall",       [OVER_MEMORY] = "memory",  [OVER_OUTPUT] = "output",
    [OVER_TASKS] = "processes", [STARVED] = "starved"};

static int take_pipe_end(int pipes[PIPES][2], const struct descriptor *descriptor) {
  unsigned index = atoi(descriptor->target);
  if (index >= PIPES) die("no such pipe");
  int *ends = pipes[index];
  /* The mode lets a program reopen its end as /dev/stdin or /dev/stdout. */
  if (ends[0] < 0 && (pipe2(ends, O_CLOEXEC) || fchmod(ends[0], 0666))) die("pipe");
  return ends[descriptor->kind == WRITE_PIPE];
}

static void open_descriptors(struct command *command, int pipes[PIPES][2]) {
  int terminal = command->has_terminal ? terminal_open(command->role) : -1;
  for (size_t i = 0; i < command->descriptor_count; i++) {
    struct descriptor *descriptor = &command->descriptors[i];
    if (descriptor->kind == READ_FILE) {
      descriptor->fd = file_open(descriptor->target);
      command->given_bytes += file_size(descriptor->fd);
    } else if (descriptor->kind == WRITE_FILE) descriptor->fd = file_create(descriptor->target);
    else if (descriptor->kind == TERMINAL) descriptor->fd = terminal;
    else if (descriptor->kind != WRITE_LOG) descriptor->fd = take_pipe_end(pipes, descriptor);
  }
}

static bool uses(const struct command *command, int fd) {
  for (size_t i = 0; i < command->descriptor_count; i++)
    if (command->descriptors[i].fd == fd) return true;
  return false;
}

/* A reader sees the end of a pipe only when every copy of its other end is closed. */
static void close_pipes(int pipes[PIPES][2], const struct command *except) {
  for (int i = 0; i < PIPES; i++)
    for (int end = 0; end < 2; end++)
      if (pipes[i][end] >= 0 && !(except && uses(except, pipes[i][end]))) close(pipes[i][end]);
}

/* Returns the size of what the command wrote to stored files. */
static int64_t finish_descriptors(const struct command *command) {
  int64_t written = 0;
  for (size_t i = 0; i < command->descriptor_count; i++) {
    const struct descriptor *descriptor = &command->descriptors[i];
    if (descriptor->kind == READ_FILE) close(descriptor->fd);
    if (descriptor->kind != WRITE_FILE) continue;
    written += file_size(descriptor->fd);
    file_seal(descriptor->fd);
  }
  return written;
}

static void answer(const struct command *command, struct report *report, int place) {
  errno = 0;
  if (report->start_failure[0]) die(report->start_failure);
  int64_t written = finish_descriptors(command);
  if (command->collect_directory && !directory_collect(command) && report->cause == EXITED)
    report->cause = OVER_OUTPUT;
  directory_remove(command->role);
  log_send(&report->log);

  char outcome[512];
  int size = snprintf(outcome, sizeof outcome,
                      "{\"cause\":\"%s\",\"code\":%d,\"cpuUs\":%" PRId64 ",\"wallUs\":%" PRId64
                      ",\"memoryBytes\":%" PRId64 ",\"writtenBytes\":%" PRId64
                      ",\"place\":%d,\"backstop\":%s}",
                      cause_names[report->cause], report->code, report->cpu_us, report->wall_us,
                      report->memory_bytes, written, place, report->backstop ? "true" : "false");
  write_frame('O', outcome, size);
}

/* Returns whether the first command exited with 0. */
bool run_group(char *payload, size_t size) {
  static struct command commands[ROLES];
  size_t count = parse_group(payload, size, commands);
  flush_frames();
  struct report *reports = mmap(NULL, ROLES * sizeof *reports, PROT_READ | PROT_WRITE,
                                MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (reports == MAP_FAILED) die("mmap");

  int pipes[PIPES][2];
  memset(pipes, -1, sizeof pipes);
  for (size_t i = 0; i < count; i++) {
    directory_fill(&commands[i]);
    open_descriptors(&commands[i], pipes);
  }
  for (size_t i = 0; i < count; i++) {
    if (fork_keeper(commands[i].role) != 0) continue;
    close_pipes(pipes, &commands[i]);
    /* A command that runs alone has an empty report for its partner's. */
    keep(&commands[i], &reports[i], &reports[(i + 1) % ROLES]);
  }
  close_pipes(pipes, NULL);
  if (count == 1 && commands[0].has_terminal) terminal_relay(&commands[0], &reports[0]);

  errno = 0;
  for (size_t i = 0; i < count; i++) {
    int status;
    if (wait(&status) < 0 || status != 0) die("a keeper failed");
  }
  for (size_t i = 0; i < count; i++) {
    int place = 0;
    for (size_t other = 0; other < count; other++)
      place += reports[other].ended_us < reports[i].ended_us;
    answer(&commands[i], &reports[i], place);
  }
  bool ended_well = reports[0].cause == EXITED && reports[0].code == 0;
  munmap(reports, ROLES * sizeof *reports);
  write_frame('K', "", 0);
  return ended_well;
}
