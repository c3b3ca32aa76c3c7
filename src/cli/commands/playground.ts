import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { nameOf, readWhole } from '../../node/input.js';
import { servePage } from '../../node/page-server.js';
import { whole, type Command } from '../flags.js';
import type { Flags } from '../session.js';

export const playground: Command<Flags & { port?: number }> = {
  usage: 'playground [file]',
  summary: 'Serve a page on which to count, configure and step through',
  yieldsToFile: true,
  flags: { port: whole('--port', 'On the loopback address (default: any that is free)', 0, 65_535) },
  examples: [['$0 playground bike.uvl', 'Then open the address that it prints']],
  async run(session, { file, port = 0 }) {
    const given =
      file === undefined
        ? undefined
        : { name: basename(nameOf(file)), content: await readWhole(file, session.context.budget) };
    // The page is built beside the command.
    const address = await servePage(fileURLToPath(new URL('../playground', import.meta.url)), given, port);
    const stopped = session.untilSignal();
    await session.print(`${address}\n`);
    session.note('the playground is open at that address, until Ctrl-C');
    await stopped;
  },
};
