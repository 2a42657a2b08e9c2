// Copies a test, less its comment lines. The line `random N M SEED` becomes N courses and M rules
// that some order keeps, so a large test is stored in a few bytes.
#include <algorithm>
#include <iostream>
#include <numeric>
#include <random>
#include <sstream>
#include <string>
#include <vector>

static void writeRandomTest(int n, int m, unsigned seed) {
    // The standard fixes this generator's numbers, but not what std::shuffle makes of them.
    std::mt19937 random(seed);
    std::vector<int> order(n);
    std::iota(order.begin(), order.end(), 1);
    for (int i = n - 1; i > 0; i--) std::swap(order[i], order[random() % (i + 1)]);

    std::cout << n << ' ' << m << '\n';
    for (int rule = 0; rule < m; rule++) {
        int i = random() % n;
        int j = (i + 1 + random() % (n - 1)) % n;
        std::cout << order[std::min(i, j)] << ' ' << order[std::max(i, j)] << '\n';
    }
}

int main() {
    for (std::string line; std::getline(std::cin, line);) {
        if (line.rfind("!!", 0) == 0) continue;
        std::istringstream words(line);
        std::string first;
        if (!(words >> first) || first != "random") {
            std::cout << line << '\n';
            continue;
        }
        int n, m;
        unsigned seed;
        if (!(words >> n >> m >> seed) || n < 2 || m < 0) {
            std::cerr << "expected `random N M SEED` with N at least 2, not `" << line << "`\n";
            return 1;
        }
        writeRandomTest(n, m, seed);
    }
}
