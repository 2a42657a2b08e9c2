#include <math.h>
#include <stdio.h>

int main(void) {
    static double x[1000], y[1000];
    int n;
    if (scanf("%d", &n) != 1) return 1;
    for (int i = 0; i < n; i++)
        if (scanf("%lf %lf", &x[i], &y[i]) != 2) return 1;

    double length = 0;
    for (int i = 0; i < n; i++) {
        int next = (i + 1) % n;
        length += hypot(x[i] - x[next], y[i] - y[next]);
    }
    printf("%.9f\n", length);
    return 0;
}
