import type { Settings } from '../config/settings.js';
import { Exposition } from '../prometheus/exposition.js';
import { createAgent } from './create-agent.js';
import { print } from './output.js';

export async function dump(settings: Settings): Promise<void> {
  const { families } = await createAgent(settings).scrape();
  await print(new Exposition('text').render(families));
}
