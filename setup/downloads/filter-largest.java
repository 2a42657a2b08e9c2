// Reads the test on standard input and a solution's output on descriptor 3, and writes the number
// at the place that it names, which is the same for every right answer. No output may make a
// filter fail: that would be a Judge Error.
import java.io.*;

public class Filter {
    public static void main(String[] args) throws IOException {
        String[] test = new String(System.in.readAllBytes()).trim().split("\\s+");
        String output = new String(new FileInputStream("/dev/fd/3").readAllBytes());
        String answer = output.replaceAll("(?m)^!!.*", "").trim();
        int place = answer.matches("[0-9]{1,9}") ? Integer.parseInt(answer) : 0;
        System.out.println(place >= 1 && place < test.length ? test[place] : "not a place");
    }
}
