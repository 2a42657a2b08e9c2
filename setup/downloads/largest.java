// Prints the place of a largest number. The class may have any name.
import java.io.*;
import java.util.StringTokenizer;

public class Main {
    // Much faster than Scanner, and exact for a long, which StreamTokenizer is not.
    static final BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    static StringTokenizer words = new StringTokenizer("");

    static long nextLong() throws IOException {
        while (!words.hasMoreTokens()) words = new StringTokenizer(in.readLine());
        return Long.parseLong(words.nextToken());
    }

    public static void main(String[] args) throws IOException {
        long n = nextLong(), best = Long.MIN_VALUE;
        int place = 0;
        for (int i = 1; i <= n; i++) {
            long value = nextLong();
            if (value > best) {
                best = value;
                place = i;
            }
        }
        // Buffered, for problems with much output. Nothing appears until the flush.
        PrintWriter out = new PrintWriter(new BufferedOutputStream(System.out));
        out.println(place);
        out.flush();
    }
}
