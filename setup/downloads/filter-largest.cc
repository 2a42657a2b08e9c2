// Reads the test on standard input and a solution's output on descriptor 3, and writes the number
// at the place that it names, which is the same for every right answer. No output may make a
// filter fail: that would be a Judge Error.
#include <unistd.h>

#include <iostream>
#include <sstream>
#include <string>

// Less its !! lines.
static std::string readOutput() {
    std::stringstream all;
    char buffer[1 << 16];
    for (ssize_t count; (count = read(3, buffer, sizeof buffer)) > 0;) all.write(buffer, count);
    std::string kept;
    for (std::string line; std::getline(all, line);)
        if (line.rfind("!!", 0) != 0) kept += line + '\n';
    return kept;
}

int main() {
    std::ios::sync_with_stdio(false);
    std::istringstream output(readOutput());
    int n, place;
    std::string more;
    std::cin >> n;
    if (!(output >> place) || output >> more || place < 1 || place > n) {
        std::cout << "not a place\n";
        return 0;
    }
    long long value = 0;
    while (place-- > 0) std::cin >> value;
    std::cout << value << '\n';
}
