// An ICPC output validator, run as: validator INPUT ANSWER FEEDBACK_DIRECTORY < OUTPUT
// Status 42 accepts and 43 rejects; any other is a Judge Error.
#include <algorithm>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

int main(int, char** argv) {
    // The student sees teammessage.txt; only the staff see judgemessage.txt.
    auto reject = [&](const char* reason) {
        std::ofstream(std::string(argv[3]) + "/teammessage.txt") << reason << '\n';
        return 43;
    };

    std::ifstream input(argv[1]);
    int n, place;
    input >> n;
    std::vector<long long> values(n);
    for (long long& value : values) input >> value;

    std::string more;
    if (!(std::cin >> place) || std::cin >> more || place < 1 || place > n)
        return reject("The output is not a place.");
    if (values[place - 1] < *std::max_element(values.begin(), values.end()))
        return reject("There is a larger number.");
    return 42;
}
