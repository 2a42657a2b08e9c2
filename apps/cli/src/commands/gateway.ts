import { startGateway } from '#apps/gateway';
import { createLogger, requireRedisUrl, stopRequested } from '#libs/runtime';
import { Store } from '#libs/store';
import { EXIT } from '../exit-status.js';
import { settingsWith } from '../settings.js';
import { setupInvitation } from '../setup-invitation.js';
import { print } from '../terminal/output.js';

export async function gateway(): Promise<number> {
  const settings = settingsWith();
  requireRedisUrl(settings);
  const store = await Store.open(settings.EPM_DATA);
  const running = await startGateway(
    settings,
    store,
    createLogger('gateway', settings.EPM_LOG_LEVEL),
  );
  if (running.setupUrl) print(setupInvitation(running.setupUrl));
  await stopRequested();
  await running.close();
  return EXIT.success;
}
