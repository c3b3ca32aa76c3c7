// Loaded before the command. The event loop turns only where the limits are looked at, so a late timer shows a long stretch.
import { writeSync } from 'node:fs';
import { setInterval } from 'node:timers';

let [last, longest, endedAt] = [Date.now(), 0, 0];

function look() {
  if (Date.now() - last > longest) [longest, endedAt] = [Date.now() - last, process.uptime()];
  last = Date.now();
}

setInterval(look, 5).unref();
process.on('exit', () => {
  look();
  writeSync(3, JSON.stringify({ stretch: longest / 1000, endedAt, megabytes: process.resourceUsage().maxRSS / 1024 }));
});
