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
    vector<int> teams(min(n, ROOM)), points(min(n, ROOM));
    for (int i = 0; i < ${crashes ? 'n' : 'min(n, ROOM)'}; i++) cin >> teams.at(i) >> points.at(i);

    vector<long long> totals(100);
    for (size_t i = 0; i < teams.size(); i++) totals[teams[i]] += points[i];
    sort(totals.begin(), totals.end());
    for (long long total : totals)
        if (total > 0) cout << total << "\\n";
    return 0;
}
`;

const SCANNER = {
  open: 'Scanner in = new Scanner(System.in);\n        int n = in.nextInt();',
  read: 'teams[i] = in.nextInt();\n            points[i] = in.nextInt();',
};
const READER = {
  open: `BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        int n = Integer.parseInt(in.readLine().trim());`,
  read: `StringTokenizer words = new StringTokenizer(in.readLine());
            teams[i] = Integer.parseInt(words.nextToken());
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
        int[] teams = new int[Math.min(n, ROOM)];
        int[] points = new int[teams.length];
        long[] totals = new long[100];
        for (int i = 0; i < ${crashes ? 'n' : 'teams.length'}; i++) {
            ${read}
            totals[teams[i]] += points[i];
        }

        Arrays.sort(totals);
        for (long total : totals) if (total > 0) System.out.println(total);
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
for total in sorted(totals.values()):
    print(total)
`;

export const CLASS_SOURCES = {
  cpp: { fileName: 'league.cpp', write: cpp },
  java: { fileName: 'Main.java', write: java },
  python: { fileName: 'league.py', write: python },
};
