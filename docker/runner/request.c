/* Reads a run request: entries of three NUL-terminated words, a key and two values. */
#include "runner.h"

static const char *const descriptor_keys[] = {
    [READ_FILE] = "read",        [WRITE_FILE] = "write", [READ_PIPE] = "read-pipe",
    [WRITE_PIPE] = "write-pipe", [WRITE_LOG] = "log",    [TERMINAL] = "terminal"};

static char *next_word(char **cursor, const char *end) {
  if (*cursor >= end) die("a run request was cut short");
  char *word = *cursor;
  *cursor += strlen(word) + 1;
  return word;
}

static size_t index_of(const char *word, const char *const *words, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (!strcmp(word, words[i])) return i;
  die("a run request has an unknown word");
}

static size_t claim(size_t *count, size_t capacity) {
  if (*count == capacity) die("a run request is too long");
  return (*count)++;
}

static void set_limit(struct limits *limits, const char *name, int64_t value) {
  static const char *const names[] = {"cpu", "wall", "memory", "output", "tasks", "delay"};
  int64_t *fields[] = {&limits->cpu_us,       &limits->wall_us, &limits->memory_bytes,
                       &limits->output_bytes, &limits->tasks,   &limits->delay_us};
  *fields[index_of(name, names, COUNT(names))] = value;
}

static void apply(struct command *command, const char *key, char *first, char *second) {
  if (!strcmp(key, "arg")) command->argv[claim(&command->argc, MAX_WORDS)] = first;
  else if (!strcmp(key, "env")) command->env[claim(&command->envc, MAX_WORDS)] = first;
  else if (!strcmp(key, "trace")) command->may_trace = true;
  else if (!strcmp(key, "limit")) set_limit(&command->limits, first, atoll(second));
  else if (!strcmp(key, "file") || !strcmp(key, "executable"))
    command->inputs[claim(&command->input_count, MAX_INPUTS)] =
        (struct input){first, second, !strcmp(key, "executable")};
  else if (!strcmp(key, "ends-group-unless")) {
    command->ends_group = true;
    command->sparing_code = atoi(first);
  } else if (!strcmp(key, "collect")) {
    command->collect_directory = first;
    command->collect_prefix = second;
  } else
    command->descriptors[claim(&command->descriptor_count, MAX_DESCRIPTORS)] = (struct descriptor){
        index_of(key, descriptor_keys, COUNT(descriptor_keys)), atoi(first), second, -1};
}

size_t parse_group(char *payload, size_t size, struct command commands[ROLES]) {
  size_t count = 0;
  for (char *cursor = payload, *end = payload + size; cursor < end;) {
    char *key = next_word(&cursor, end);
    char *first = next_word(&cursor, end);
    char *second = next_word(&cursor, end);
    if (!strcmp(key, "command"))
      commands[claim(&count, ROLES)] = (struct command){.role = index_of(first, role_names, ROLES)};
    else if (count == 0) die("a run request must start with a command");
    else apply(&commands[count - 1], key, first, second);
  }
  for (size_t i = 0; i < count; i++) {
    if (commands[i].argc == 0) die("a command has no program");
    if (i > 0 && commands[i].role == commands[0].role) die("two commands share a role");
    for (size_t j = 0; j < commands[i].descriptor_count; j++)
      commands[i].has_terminal |= commands[i].descriptors[j].kind == TERMINAL;
    if (commands[i].has_terminal && count > 1) die("a command with a terminal must run alone");
    /* The container's counters would include the runner's relaying. */
    commands[i].alone = count == 1 && !commands[i].has_terminal;
  }
  return count;
}
