import { packJar } from './java-archive.js';
import { publicTypeOf } from './java-source.js';
import { type Language, OUTPUT_DIRECTORY, stemOf } from './language.js';

const JVM = ['-XX:+UseSerialGC', '-XX:-UsePerfData', '-Dfile.encoding=UTF-8'];
const JVM_MB = 128;

const youngMb = (memoryMb: number): number => Math.min(16, Math.ceil(memoryMb / 16));

export const java: Language = {
  id: 'java',
  name: 'Java',
  extensions: ['java'],
  speed: 'java',
  version: ['javac', '-version'],
  // javac wants a public class in a file of its name.
  prepare: ({ name, text }) => ({
    name: `${publicTypeOf(text) ?? name.replace(/\.\w+$/, '')}.java`,
    text,
  }),
  compile: (main, _flags, others) => [
    ...[
      'javac',
      ...[...JVM, '-Xmx768m', '-Xss16m', '-XX:TieredStopAtLevel=1'].map((f) => `-J${f}`),
    ],
    ...['-encoding', 'UTF-8', '-proc:none', '-d', OUTPUT_DIRECTORY, main, ...others],
  ],
  pack: packJar,
  artifact: 'program.jar',
  needsSource: false,
  run: ({ memoryMb, javaStackMb, flags }) => [
    ...['java', ...JVM, ...flags.java, `-Xss${javaStackMb}m`],
    // The young generation comes on top, or no array could take more than two thirds of the limit.
    ...['-Xms', '-Xmx'].map((flag) => `${flag}${memoryMb + youngMb(memoryMb)}m`),
    `-Xmn${youngMb(memoryMb)}m`,
    // Also where the error would end only one thread. The JVM's own messages are not output.
    ...['-XX:+ExitOnOutOfMemoryError', '-XX:+DisplayVMOutputToStderr'],
    ...['-Xlog:disable', '-jar', 'program.jar'],
  ],
  overheadMb: ({ javaStackMb }) => JVM_MB + javaStackMb,
  outOfMemory: /java\.lang\.OutOfMemoryError(?!: unable to create)/,
  threadCrash: /^Exception in thread "/m,
  shown: {
    compile: (main) => ['javac', main],
    run: (main) => ['java', '-jar', `${stemOf(main)}.jar`],
  },
  starter: `import java.util.*;

public class Main {
    public static void main(String[] args) {
        Scanner in = new Scanner(System.in);
        // Read from in, and print to System.out.
    }
}
`,
  selfTest: `public class Sum { public static void main(String[] args) {
  java.util.Scanner in = new java.util.Scanner(System.in);
  System.out.println(in.nextInt() + in.nextInt()); } }`,
};
