import { expect, it } from 'vitest';
import { mountFaults } from './mount.js';

const faultsOf = (options, path = '/srv/my epm/data') =>
  mountFaults(
    `/dev/vda / ext4 rw 0 0\nserver:/epm /srv/my\\040epm nfs4 rw,vers=4.2,${options} 0 0\n`,
    path,
  ).map((fault) => fault.split(':')[0]);

it.each([
  ['hard,lookupcache=pos', []],
  ['hard,lookupcache=none', []],
  ['hard', ['Add "lookupcache=positive"']],
  ['soft,nocto,lookupcache=pos', ['Replace "soft" by "hard"', 'Replace "nocto" by "cto"']],
])('finds in NFS mounted with %s the faults %j', (options, faults) => {
  expect(faultsOf(options)).toEqual(faults);
});

it("does not take a neighbour's mount for the directory's", () => {
  expect(faultsOf('soft', '/srv/my epm2')).toEqual([]);
});
