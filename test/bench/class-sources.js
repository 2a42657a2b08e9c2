/*
 * Solutions to the league table, as a class writes them. A wrong one has room for only `room`
 * games: it drops the rest, or crashes on them.
 */

const cpp = ({ serial, room, crashes }) => `#include <bits/stdc++.h>
using namespace std;

int serial = ${serial};
const int ROOM = ${room};

int main() {
    ios::sync_with_stdio(false);
    int n;
    cin >> n;
    vector<pair<string, int>> games(min(n, ROOM));
    for (int i = 0; i < ${crashes ? 'n' : 'min(n, ROOM)'}; i++) cin >> games.at(i).first >> games.at(i).second;

    ${serial % 2 ? 'map' : 'unordered_map'}<string, long long> totals;
    for (auto &[team, points] : games) totals[team] += points;
    vector<pair<string, long long>> table(totals.begin(), totals.end());
    sort(table.begin(), table.end(), [](const auto &a, const auto &b) {
        return a.second != b.second ? a.second > b.second : a.first < b.first;
    });
    for (auto &[team, points] : table) cout << team << " " << points << "\\n";
    return 0;
}
`;

const SCANNER = {
  open: 'Scanner in = new Scanner(System.in);\n        int n = in.nextInt();',
  read: 'teams[i] = in.next();\n            points[i] = in.nextInt();',
};
const READER = {
  open: `BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        int n = Integer.parseInt(in.readLine().trim());`,
  read: `StringTokenizer words = new StringTokenizer(in.readLine());
            teams[i] = words.nextToken();
            points[i] = Integer.parseInt(words.nextToken());`,
};

function java({ serial, room, crashes }) {
  const { open, read } = serial % 2 ? SCANNER : READER;
  return `import java.io.*;
import java.util.*;

public class Main {
    static int serial = ${serial};
    static final int ROOM = ${room};

    public static void main(String[] args) throws IOException {
        ${open}
        String[] teams = new String[Math.min(n, ROOM)];
        int[] points = new int[teams.length];
        Map<String, Long> totals = new HashMap<>();
        for (int i = 0; i < ${crashes ? 'n' : 'teams.length'}; i++) {
            ${read}
            totals.put(teams[i], totals.getOrDefault(teams[i], 0L) + points[i]);
        }

        List<String> table = new ArrayList<>(totals.keySet());
        table.sort((a, b) -> {
            int byPoints = Long.compare(totals.get(b), totals.get(a));
            return byPoints != 0 ? byPoints : a.compareTo(b);
        });
        for (String team : table) System.out.println(team + " " + totals.get(team));
    }
}
`;
}

const python = ({ serial, room, crashes }) => `from collections import defaultdict

SERIAL = ${serial}
ROOM = ${room}

n = int(input())
games = [input().split() for _ in range(min(n, ROOM))]
totals = defaultdict(int)
for i in range(${crashes ? 'n' : 'len(games)'}):
    team, points = games[i]
    totals[team] += int(points)
for team, points in sorted(totals.items(), key=lambda row: (-row[1], row[0])):
    print(team, points)
`;

export const CLASS_SOURCES = {
  cpp: { fileName: 'league.cpp', write: cpp },
  java: { fileName: 'Main.java', write: java },
  python: { fileName: 'league.py', write: python },
};
