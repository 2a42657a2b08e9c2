import java.io.*;
import java.math.*;
import java.util.*;
import java.util.stream.*;

/** Does what solutions commonly do, to show which classes compiling and running them loads. */
public class Typical {
    record Pair(int key, String value) implements Comparable<Pair> {
        @Override
        public int compareTo(Pair other) {
            return Integer.compare(key, other.key);
        }
    }

    public static void main(String[] args) throws IOException {
        Scanner in = new Scanner(System.in);
        int count = in.hasNextLong() ? in.nextInt() : 0;
        double number = in.nextDouble();
        String word = in.next() + in.nextLine();

        BufferedReader reader = new BufferedReader(new InputStreamReader(System.in));
        StringTokenizer tokens = new StringTokenizer(reader.readLine() + " " + count + number);
        new StreamTokenizer(reader).nextToken();
        new DataInputStream(new BufferedInputStream(System.in)).read();

        List<Pair> pairs = new ArrayList<>(List.of(new Pair(2, word), new Pair(1, tokens.nextToken())));
        Collections.sort(pairs);
        pairs.sort(Comparator.comparing(Pair::value).thenComparingInt(pair -> -pair.key()));
        Map<String, Long> sums = new HashMap<>();
        for (String part : "a b  c".trim().split("\\s+")) sums.merge(part, 1L, Long::sum);
        Queue<Pair> queue = new PriorityQueue<>(new TreeSet<>(new HashSet<>(pairs)));
        Deque<Pair> deque = new ArrayDeque<>(new LinkedList<>(queue));
        new Stack<Pair>().push(deque.poll());
        new BitSet().set(new Random().nextInt(count));
        long[] values = Arrays.stream("2 1".split(" ")).mapToLong(Long::parseLong).toArray();
        Arrays.sort(values);

        try (PrintWriter out = new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out)))) {
            for (var entry : new TreeMap<>(sums).entrySet()) out.println(entry.getKey() + entry.getValue());
            out.println(IntStream.range(0, count).mapToObj(String::valueOf).collect(Collectors.joining(" ")));
            out.println(new BigDecimal(BigInteger.TEN.pow(count)).setScale(2, RoundingMode.HALF_UP));
            switch (word) {
                case "" -> throw new IllegalStateException(pairs.toString());
                default -> System.out.printf("%d %.2f %s%n", values[0], Math.sqrt(number), word);
            }
        }
    }
}
