import { Budget } from '../../src/base/budget.js';
import type { Context } from '../../src/base/context.js';
import { advance, drive } from '../../src/base/drive.js';
import { Checker } from '../../src/checker/checker.js';
import type { Formula } from '../../src/index.js';
import { certifyCnf } from '../../src/tasks/certify.js';
import { checked } from './steps.js';

export function certified(formula: Formula, context: Context) {
  const steps = certifyCnf(checked(formula), context);
  for (let proof = ''; ;) {
    const step = advance(steps, context.budget);
    if (step.done) return { proof, satisfiable: step.value.satisfiable, value: `${step.value.value}` };
    proof += step.value ?? '';
  }
}

export function verified(formula: Formula, proof: string, chunkBytes = 1000) {
  const [budget, bytes] = [new Budget(), Buffer.from(proof)];
  const checker = drive(Checker.of(checked(formula), 'proof', budget), budget);
  for (let at = 0; at < bytes.length; at += chunkBytes)
    drive(checker.push(bytes.subarray(at, at + chunkBytes)), budget);
  const { satisfiable, value } = drive(checker.end(), budget);
  return { satisfiable, value: `${value}` };
}
