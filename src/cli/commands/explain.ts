import { explanationJson, explanationLines } from '../../formats/results/solver-text.js';
import { explainInput } from '../../tasks/explain.js';
import { vocabularyOf } from '../../tasks/input.js';
import { CIRCUIT_FLAGS, FORMULA_FLAGS, RESULT_FLAGS, type Command } from '../flags.js';
import { idleInSolving } from '../idle-flags.js';
import { conclude } from '../stream.js';

export const explain: Command = {
  usage: 'explain [file..]',
  summary: 'Say which assumptions and constraints contradict each other',
  yieldsToFile: true,
  flags: { json: RESULT_FLAGS.json, ...CIRCUIT_FLAGS, ...FORMULA_FLAGS },
  examples: [
    ['$0 explain bike.uvl --assume Cargo,Belt', 'Why not both?'],
    ['$0 explain bike.uvl --assume Kickstarter', 'Why is it dead?'],
  ],
  async run(session, { json }) {
    const input = await session.readInput({ ignoresWeights: true, origins: true, mayMaximize: true });
    session.warnOfIdle([
      ...idleInSolving(),
      [['project', 'projectFile', 'concrete'], 'a projection changes no constraint'],
    ]);
    const explanation = await session.run(explainInput(input, session.context));
    const speller = await session.speller(input);
    await conclude(
      session,
      json ? explanationJson(explanation, vocabularyOf(input).names) : explanationLines(explanation, speller),
    );
  },
};
