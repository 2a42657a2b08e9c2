import java.util.Scanner;

public class hello {
    public static void main(String[] args) {
        String name = new Scanner(System.in).next();
        System.out.println("Hello, " + name + "!");
    }
}
