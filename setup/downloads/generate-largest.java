// Turns a .in file into what a solution reads. A line "!!random N SEED" becomes a test of N
// numbers, other lines that start with !! are dropped, and the rest are copied.
import java.io.*;

public class Generate {
    public static void main(String[] args) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        StringBuilder out = new StringBuilder();
        for (String line; (line = in.readLine()) != null; ) {
            if (line.startsWith("!!random ")) {
                String[] words = line.split("\\s+");
                long n = Long.parseLong(words[1]), seed = Long.parseLong(words[2]);
                out.append(n).append('\n');
                while (n-- > 0) out.append(seed = seed * 48271 % 2147483647).append('\n');
            } else if (!line.startsWith("!!")) {
                out.append(line).append('\n');
            }
        }
        System.out.print(out);
    }
}
