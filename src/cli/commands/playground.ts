import { fileURLToPath } from 'node:url';
import { InputError } from '../../base/errors.js';
import { reportedVariables } from '../../formula/distribution.js';
import { filesForPage } from '../../node/page-files.js';
import { servePage, type Given } from '../../node/page-server.js';
import { isQuery, vocabularyOf } from '../../tasks/input.js';
import { CIRCUIT_FLAGS, FLOAT_FLAG, INPUT_FLAGS, whole, type Command } from '../flags.js';
import type { Flags, Session } from '../session.js';

/** The flags that have a field on the page. */
const FIELDS = ['project', 'top', 'set', 'missionTime', 'variables', 'task', 'missingWeight', 'inputFormat', 'concrete', 'float', 'strict'] as const; // prettier-ignore

export const playground: Command<Flags & { port?: number }> = {
  usage: 'playground [file..]',
  summary: 'Serve a page on which to count, configure and step through',
  yieldsToFile: true,
  flags: {
    port: whole('--port', 'On the loopback address (default: any that is free)', 0, 65_535),
    ...FLOAT_FLAG,
    variables: CIRCUIT_FLAGS.variables,
    ...INPUT_FLAGS,
  },
  examples: [
    ['$0 playground bike.uvl', 'Then open the address that it prints'],
    ['$0 playground net.bif --evidence seen.txt', 'With the flags of a count'],
  ],
  async run(session, flags) {
    if (flags.file === undefined)
      session.warnOfIdle([[[...FIELDS, 'assume', 'weights', 'evidence', 'projectFile'], 'no file is given']]);
    const given = flags.file === undefined ? undefined : await givenBy(session, flags);
    // The page is built beside the command.
    const address = await servePage(fileURLToPath(new URL('../playground', import.meta.url)), given, flags.port ?? 0);
    const stopped = session.untilSignal();
    await session.print(`${address}\n`);
    session.note('the playground is open at that address, until Ctrl-C');
    await stopped;
  },
};

async function givenBy(session: Session, flags: Flags): Promise<Given> {
  const settings: Record<string, string | undefined> = {};
  for (const name of FIELDS)
    if (flags[name] !== undefined && flags[name] !== false) settings[name] = `${flags[name] as string}`;
  const files = await filesForPage(session.source());
  if (flags.assume === undefined && flags.projectFile === undefined) return { files, settings, assumptions: [] };

  // The page has choices and one list of variables, so these two are resolved here.
  if (session.readsStandardInput)
    throw new InputError('with --assume or --project-file, "playground" takes no standard input');
  const input = await session.readInput({ mayMaximize: true });
  if (flags.projectFile !== undefined) settings.project = Array.from(reportedVariables(vocabularyOf(input))).join();
  return { files, settings, assumptions: isQuery(input) ? input.assumptions : (input.assumed ?? []) };
}
