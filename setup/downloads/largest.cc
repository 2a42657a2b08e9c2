// Prints the place of a largest number.
#include <algorithm>
#include <iostream>
#include <vector>

int main() {
    // These make cin several times faster. After them, do not mix it with scanf.
    std::ios::sync_with_stdio(false);
    std::cin.tie(nullptr);

    int n;
    std::cin >> n;
    std::vector<long long> values(n);  // An int holds only up to about 2 * 10^9.
    for (long long& value : values) std::cin >> value;
    // '\n' is faster than std::endl, which flushes. An interactive problem needs the flush.
    std::cout << std::max_element(values.begin(), values.end()) - values.begin() + 1 << '\n';
}
