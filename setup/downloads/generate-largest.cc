// Turns a .in file into what a solution reads. A line "!!random N SEED" becomes a test of N
// numbers, other lines that start with !! are dropped, and the rest are copied.
#include <iostream>
#include <random>
#include <sstream>
#include <string>

int main() {
    std::ios::sync_with_stdio(false);
    for (std::string line; std::getline(std::cin, line);) {
        std::istringstream words(line);
        std::string command;
        int n, seed;
        if (words >> command >> n >> seed && command == "!!random") {
            // The standard fixes an engine's numbers, but not those of a distribution.
            std::minstd_rand random(seed);
            std::cout << n << '\n';
            while (n-- > 0) std::cout << random() << '\n';
        } else if (line.rfind("!!", 0) != 0) {
            std::cout << line << '\n';
        }
    }
}
