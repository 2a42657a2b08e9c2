// Prints the place of a largest number.
#include <stdio.h>

int main(void) {
    int n, place = 0;
    long long best = 0;  // An int holds only up to about 2 * 10^9.
    if (scanf("%d", &n) != 1) return 1;
    for (int i = 1; i <= n; i++) {
        long long value;
        if (scanf("%lld", &value) != 1) return 1;
        if (i == 1 || value > best) {
            best = value;
            place = i;
        }
    }
    printf("%d\n", place);
    return 0;
}
