const LOADABLE = 1;

/** The memory that a 64-bit executable asks for before its first instruction. */
export function staticBytesOf(executable: Uint8Array): number {
  const elf = Buffer.from(executable.buffer, executable.byteOffset, executable.length);
  if (elf.length < 64 || elf.toString('latin1', 0, 5) !== '\x7fELF\x02') return 0;
  const [table, entryBytes, entries] = [
    Number(elf.readBigUInt64LE(32)),
    elf.readUInt16LE(54),
    elf.readUInt16LE(56),
  ];
  let total = 0;
  for (let index = 0; index < entries; index++) {
    const entry = table + index * entryBytes;
    if (entry + 48 > elf.length) break;
    if (elf.readUInt32LE(entry) === LOADABLE) total += Number(elf.readBigUInt64LE(entry + 40));
  }
  return total;
}
