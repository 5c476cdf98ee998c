import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { findProgram, lacking } from './needs.js';

const executablePath =
  process.env.EDGEWISE_CHROMIUM ?? findProgram(['chromium', 'chromium-browser', 'google-chrome']);

/** Whether tests in a browser can run. They skip if not. */
export const hasChromium = () =>
  executablePath !== undefined ||
  lacking('Chromium is not on the PATH, and EDGEWISE_CHROMIUM does not name it.');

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
