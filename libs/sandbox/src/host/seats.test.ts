import { expect, it } from 'vitest';
import { randomId } from '#libs/names';
import { type HostSeat, HostSeats } from './seats.js';

const coresOf = (seats: HostSeat[]): number[] => seats.map(({ core }) => core).sort();

it('spreads workers that start together evenly, and gives a freed core to the next', async () => {
  const host = randomId();
  const newWorker = (): Promise<HostSeat> => new HostSeats(3, host).take();
  const seats = await Promise.all(Array.from({ length: 6 }, newWorker));
  expect(coresOf(seats)).toEqual([0, 0, 1, 1, 2, 2]);

  seats.find(({ core }) => core === 2)?.leave();
  expect((await newWorker()).core).toBe(2);
});

it("keeps one worker's slots apart, whatever the others hold", async () => {
  const host = randomId();
  await new HostSeats(2, host).take();
  const worker = new HostSeats(2, host);
  expect(coresOf(await Promise.all([worker.take(), worker.take()]))).toEqual([0, 1]);
});
