// Reads the test on standard input and a solution's output on descriptor 3, and writes one line
// that is the same for every right answer. Whether `impossible` is true is left to the comparison
// with the author's line. No output may make a filter fail: that would be a Judge Error.
#include <cctype>
#include <charconv>
#include <cstdio>
#include <iostream>
#include <string>
#include <vector>

// Splits the output into words in constant memory, skipping comment lines as the comparison does.
class Words {
  public:
    explicit Words(std::FILE* file) : file(file) {}

    // Empty at the end. A word is cut at a length that no right answer reaches.
    std::string next() {
        std::string word;
        for (int c; (c = get()) != EOF;) {
            if (!std::isspace(c)) {
                if (word.size() < 64) word += static_cast<char>(c);
            } else if (!word.empty()) {
                break;
            }
        }
        return word;
    }

  private:
    std::FILE* file;
    bool atLineStart = true;

    int get() {
        int c = std::getc(file);
        if (atLineStart && c == '!') {
            int second = std::getc(file);
            if (second != '!') std::ungetc(second, file);
            while (second == '!' && c != '\n' && c != EOF) c = std::getc(file);
        }
        atLineStart = c == '\n';
        return c;
    }
};

// 0 for a word that is not one of the n courses.
static int courseOf(const std::string& word, int n) {
    int course = 0;
    const char* end = word.data() + word.size();
    bool whole = std::from_chars(word.data(), end, course).ptr == end;
    return whole && course >= 1 && course <= n ? course : 0;
}

static std::string verdict(std::string word, Words& output) {
    if (word == "impossible") return output.next().empty() ? word : "wrong: text after the answer";

    int n, m;
    std::cin >> n >> m;
    std::vector<int> place(n + 1);
    int taken = 0;
    for (; !word.empty(); word = output.next()) {
        int course = courseOf(word, n);
        if (course == 0) return "wrong: word " + std::to_string(taken + 1) + " is not a course";
        if (place[course] != 0) return "wrong: course " + word + " is taken twice";
        place[course] = ++taken;
    }
    if (taken < n) return "wrong: some courses are missing";

    for (int a, b; m-- > 0 && std::cin >> a >> b;)
        if (place[a] > place[b])
            return "wrong: " + std::to_string(a) + " must come before " + std::to_string(b);
    return "valid order";
}

int main() {
    std::FILE* file = fdopen(3, "r");
    if (!file) {
        std::perror("descriptor 3");
        return 1;
    }
    Words output(file);
    // Silence stays silence, which is scored as No Output.
    std::string first = output.next();
    if (!first.empty()) std::cout << verdict(first, output) << '\n';
}
