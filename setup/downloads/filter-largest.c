// Reads the test on standard input and a solution's output on descriptor 3, and writes the number
// at the place that it names, which is the same for every right answer. No output may make a
// filter fail: that would be a Judge Error.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// 0 unless the output, less its !! lines, is one small number.
static int placeIn(FILE* output) {
    int place = 0, words = 0;
    char* line = NULL;
    size_t room = 0;
    while (getline(&line, &room, output) > 0) {
        if (strncmp(line, "!!", 2) == 0) continue;
        for (char* word = strtok(line, " \t\r\n"); word; word = strtok(NULL, " \t\r\n")) {
            size_t digits = strspn(word, "0123456789");
            place = digits <= 9 && word[digits] == '\0' ? atoi(word) : 0;
            words++;
        }
    }
    return words == 1 ? place : 0;
}

int main(void) {
    int n, place = placeIn(fdopen(3, "r"));
    if (scanf("%d", &n) != 1) return 1;
    if (place < 1 || place > n) {
        puts("not a place");
        return 0;
    }
    long long value = 0;
    while (place-- > 0)
        if (scanf("%lld", &value) != 1) return 1;
    printf("%lld\n", value);
    return 0;
}
