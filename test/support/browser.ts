import { chromium } from 'playwright-core';
import { findTool } from './command.js';

const executablePath = process.env.CHROMIUM ?? findTool('chromium', 'chromium-browser', 'google-chrome');

export const hasBrowser = executablePath !== undefined;

export const launchBrowser = () =>
  chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
  });
