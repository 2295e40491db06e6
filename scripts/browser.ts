import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

export const VIEWS = ['overview', 'now', 'series', 'trends', 'continents', 'italy', 'vaccines', 'editions', 'sql'];

export function chromiumOnPath(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

export function launchChromium(): Promise<Browser> {
  const executablePath = chromiumOnPath();
  if (!executablePath) throw new Error('Chromium is not on the PATH');
  return chromium.launch({ executablePath, args: ['--disable-quic'] });
}

export async function untilDrawn(page: Page): Promise<void> {
  await page.waitForSelector('main[aria-busy=false]');
}
