#include <iostream>
#include <vector>

int main() {
    std::ios::sync_with_stdio(false);
    int n, m;
    std::cin >> n >> m;
    std::vector<std::vector<int>> later(n + 1);
    std::vector<int> waiting(n + 1);
    for (int i = 0; i < m; i++) {
        int a, b;
        std::cin >> a >> b;
        later[a].push_back(b);
        waiting[b]++;
    }

    // Take any course that waits for no other. Courses on a cycle wait for ever.
    std::vector<int> order;
    for (int course = 1; course <= n; course++)
        if (waiting[course] == 0) order.push_back(course);
    for (std::size_t i = 0; i < order.size(); i++)
        for (int course : later[order[i]])
            if (--waiting[course] == 0) order.push_back(course);

    if (static_cast<int>(order.size()) < n) {
        std::cout << "impossible\n";
        return 0;
    }
    for (int i = 0; i < n; i++) std::cout << order[i] << (i + 1 < n ? ' ' : '\n');
}
