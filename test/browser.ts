import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

const executablePath =
  process.env.EDGEWISE_CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find(existsSync);

/** Whether tests in a browser can run. If not, they say so and skip, or fail if `CI` is set. */
export function hasChromium(): boolean {
  if (executablePath) return true;
  const message = 'Chromium is not on the PATH, and EDGEWISE_CHROMIUM does not name it';
  if (process.env.CI) throw new Error(message);
  console.warn(`${message}: skipping the tests in a browser`);
  return false;
}

/** Opens an address. The test fails if the page throws, or asks for anything outside the address's folder. */
export async function openPage(address: string) {
  // With no graphics card, WebGL has to be drawn in software.
  const browser = await chromium.launch({ executablePath, args: ['--enable-unsafe-swiftshader'] });
  const faults: string[] = [];
  onTestFinished(async () => {
    await browser.close();
    expect(faults).toEqual([]);
  });
  const page = await browser.newPage({ viewport: { width: 1000, height: 640 }, reducedMotion: 'reduce' });
  page.on('pageerror', (error) => faults.push(String(error.stack)));
  page.on('request', (request) => {
    const url = request.url();
    if (!url.startsWith('blob:') && !url.startsWith(new URL('.', address).href)) faults.push(url);
  });
  await page.goto(address);
  return page;
}
