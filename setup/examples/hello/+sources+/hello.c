#include <stdio.h>

int main(void) {
    char name[21];
    if (scanf("%20s", name) != 1) return 1;
    printf("Hello, %s!\n", name);
    return 0;
}
