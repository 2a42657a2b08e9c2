/* How a baseline compiles and runs an entry: `{ compile, run }`, each an argv. */
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { languageOfFile, solutionLimits } from '#libs/judge';
import { writeFiles } from '../support/seeding.js';
import { run } from './host.js';

const BUILD_TUNING = fileURLToPath(new URL('../../docker/tuning/build.sh', import.meta.url));

/** As a person types them, with the problem's own standard and optimisation. */
export function stockToolchain({ flags }) {
  const native = (...argv) => ({ compile: [...argv, '-o', 'program'], run: ['./program'] });
  const commands = {
    c: (main) => native('gcc', '-std=gnu17', ...flags.c, main),
    cpp: (main) => native('g++', ...flags.cpp, main),
    java: (main) => ({ compile: ['javac', main], run: ['java', ...flags.java, 'Main'] }),
    python: (main) => ({ compile: ['true'], run: ['python3', main] }),
  };
  return (main) => commands[languageOfFile(main).id](main);
}

/** EPM's own commands, with a header and an archive that are built here as they are in the image. */
export async function tunedToolchain(workshop, manifest) {
  const directory = await workshop.folder('tuning');
  const [include, archive] = [join(directory, 'include'), join(directory, 'java.jsa')];
  await run(['sh', BUILD_TUNING, include, archive]);
  const shared = `-XX:SharedArchiveFile=${archive}`;

  const toolchain = (main) => {
    const language = languageOfFile(main);
    const { flags, limits } = manifest;
    const { memoryMb } = solutionLimits(manifest, language);
    const compile = language.compile(main, flags, []);
    const start = language.run({ main, flags, memoryMb, javaStackMb: limits.javaStackMb });
    if (language.id === 'java') {
      // The worker packs the jar itself, which would cost a shell a start of the JVM.
      const jvm = start.slice(0, start.indexOf('-jar'));
      return { compile: [...compile, `-J${shared}`], run: [...jvm, shared, '-cp', 'out', 'Main'] };
    }
    return {
      compile: language.id === 'cpp' ? [...compile, '-I', include, '-fuse-ld=gold'] : compile,
      run: start.map((word) => (word.endsWith(language.artifact) ? 'out/program' : word)),
    };
  };
  await requireTuning(toolchain, directory);
  return toolchain;
}

/** Both compilers pass over a file that does not suit them in silence, which would flatter us. */
async function requireTuning(toolchain, cwd) {
  await writeFiles(cwd, {
    'out/program': '',
    'trial.cpp': '#include <bits/stdc++.h>\nint main() {}\n',
    'Main.java': 'public class Main { public static void main(String[] args) {} }\n',
  });
  const { stderr } = await run([...toolchain('trial.cpp').compile, '-H'], { cwd });
  if (!/^! .*\.gch/m.test(stderr)) throw new Error('g++ does not use the precompiled header');
  const { compile, run: start } = toolchain('Main.java');
  await run([...compile, '-J-Xshare:on'], { cwd });
  await run(start.toSpliced(-1, 0, '-Xshare:on'), { cwd });
}
