// Turns a .in file into what a solution reads. A line "!!random N SEED" becomes a test of N
// numbers, other lines that start with !! are dropped, and the rest are copied.
#include <stdio.h>
#include <string.h>

int main(void) {
    char* line = NULL;
    size_t room = 0;
    while (getline(&line, &room, stdin) > 0) {
        long long n, seed;
        if (sscanf(line, "!!random %lld %lld", &n, &seed) == 2) {
            printf("%lld\n", n);
            // Not rand(), whose numbers differ from one system to another.
            while (n-- > 0) printf("%lld\n", seed = seed * 48271 % 2147483647);
        } else if (strncmp(line, "!!", 2) != 0) {
            fputs(line, stdout);
        }
    }
    return 0;
}
