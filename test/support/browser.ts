import { chromium, firefox } from 'playwright-core';
import { findTool } from './command.js';

const paths = {
  Chromium: process.env.CHROMIUM ?? findTool('chromium', 'chromium-browser', 'google-chrome'),
  Firefox: process.env.FIREFOX ?? findTool('firefox-esr', 'firefox'),
};

export type BrowserName = keyof typeof paths;

export const hasBrowser = (name: BrowserName) => paths[name] !== undefined;

/** An ordinary Firefox lacks Playwright's patches, so it is driven over WebDriver BiDi. */
export const launchBrowser = (name: BrowserName) =>
  name === 'Firefox'
    ? firefox.launch({ channel: 'moz-firefox', executablePath: paths.Firefox })
    : chromium.launch({
        executablePath: paths.Chromium,
        args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
      });
