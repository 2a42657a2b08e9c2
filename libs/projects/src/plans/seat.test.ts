import { expect, it } from 'vitest';
import { beginCourse } from '../../../../test/support/plans.js';
import { School } from '../../../../test/support/school.js';
import { addUser } from '../../../../test/support/seeding.js';
import { participantOf, takeSeat } from './seat.js';

it("finds a place that another of the account's requests takes meanwhile", async () => {
  const { store } = await School.create();
  await addUser(store, 'ada');
  const plan = await beginCourse(store, 'course', { people: [{ email: 'ada@example.edu' }] });
  const users = { find: (uid) => takeSeat(store, 'course', uid).then(() => store.users.find(uid)) };
  expect(await participantOf({ users }, plan, 'ada')).toMatchObject({ account: 'ada' });
});
