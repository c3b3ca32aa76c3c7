import { chromium, firefox } from 'playwright-core';
import { findTool } from './command.js';

const paths = {
  Chromium: process.env.CHROMIUM ?? findTool('chromium', 'chromium-browser', 'google-chrome'),
  Firefox: process.env.FIREFOX ?? findTool('firefox-esr', 'firefox'),
};

export type BrowserName = keyof typeof paths;

export const hasBrowser = (name: BrowserName) => paths[name] !== undefined;

/**
 * An ordinary Firefox lacks Playwright's patches, so it is driven over WebDriver BiDi. From version 1.65 on, Playwright opens
 * each page with a command that Firefox 153 does not have.
 */
export const launchBrowser = (name: BrowserName, downloadsPath?: string) =>
  name === 'Firefox'
    ? firefox.launch({ channel: 'moz-firefox', executablePath: paths.Firefox, downloadsPath })
    : chromium.launch({
        executablePath: paths.Chromium,
        downloadsPath,
        args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
      });
