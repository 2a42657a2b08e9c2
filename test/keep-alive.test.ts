import { expect, it, onTestFinished } from 'vitest';
import { Site } from './support/site.js';

it("keeps a proxy's idle connection for longer than the ten minutes that a proxy may", async () => {
  const site = await Site.create({ EPM_TRUST_PROXY: 'loopback' });
  onTestFinished(() => site.close());
  await site.startGateway();
  const { headers } = await site.get('/healthz');
  expect(Number(/timeout=(\d+)/.exec(headers.get('Keep-Alive'))[1])).toBeGreaterThan(600);
});
