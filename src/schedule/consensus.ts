// One estimate from the findings of several estimators. An unbiased one is seldom far too high, by Markov's inequality. But
// it can be far too low while its samples agree, since the mass may lie where it has not been. So the high ones are believed.
import type { Finding } from '../engines/evidence.js';
import type { Bounds } from '../values/bounds.js';

/** In standard errors: a little more than the normal distribution asks for 19 times in 20. */
const REACH = 2.2;
/** A finding of this many effective samples can confirm another. */
const ENOUGH_SAMPLES = 10;
/** With fewer effective samples in all, the interval is open at the top. */
const FEWEST_SAMPLES = 12;
/** The top of an interval is raised by this factor unless a finding is confirmed, and again if others were far too low. */
const DOUBT = 1.5;

export interface Consensus {
  readonly log: number;
  /** The standard error of `log`. */
  readonly error: number;
  /** It is meant to hold 19 times in 20. */
  readonly interval: Bounds;
}

/** Leaves out those that another shows to be too low. */
export function credibleAmong(findings: readonly Finding[]): Finding[] {
  const least = Math.max(...findings.map(lowerEndOf));
  return findings.filter(({ log, error, isBounded }) => isBounded || log + REACH * error >= least);
}

export function consensusOf(findings: readonly Finding[]): Consensus | undefined {
  const credible = credibleAmong(findings);
  if (credible.length === 0) return undefined;
  const excess = excessVariance(credible);
  const weightOf = (finding: Finding): number => 1 / (varianceOf(finding) + excess);
  const precision = sum(credible, weightOf);
  // The logarithm of an unbiased estimate is too low by half its variance, and their mean by half of its own.
  const mean = sum(credible, (own) => weightOf(own) * (own.log + own.error ** 2 / 2)) / precision;
  const log = mean - sum(credible, (own) => (weightOf(own) * own.error) ** 2) / precision ** 2 / 2;
  const [error, samples] = [1 / Math.sqrt(precision), sum(credible, (own) => own.samples)];

  const isBounded = credible.some((own) => own.isBounded);
  const isConfirmed = isBounded || credible.filter((own) => own.samples >= ENOUGH_SAMPLES).length > 1;
  const hasMissed = !isBounded && findings.some((own) => own.samples >= ENOUGH_SAMPLES && !credible.includes(own));
  const doubt = Math.log(DOUBT) * ((isConfirmed ? 0 : 1) + (hasMissed ? 1 : 0));
  // The mass that few samples have missed can only add to the count.
  const upper = log + REACH * error * (1 + 2 / Math.sqrt(samples)) + doubt;
  const interval = {
    lower: lowerEndOf({ log, error, samples }),
    upper: isBounded || samples >= FEWEST_SAMPLES ? upper : Infinity,
  };
  return { log, error, interval };
}

/** Of its logarithm. Few samples understate their own spread. */
function varianceOf({ error, samples }: Finding): number {
  return (error * (1 + 2 / samples)) ** 2;
}

/** For a single sample, Markov's inequality asks for a factor of 20. */
function lowerEndOf({ log, error, samples }: Finding): number {
  return log - REACH * error - 2 / samples;
}

/** How much more the findings differ than their errors explain (DerSimonian and Laird, 1986). */
function excessVariance(findings: readonly Finding[]): number {
  if (findings.length < 2) return 0;
  const precision = sum(findings, (own) => 1 / varianceOf(own));
  const mean = sum(findings, (own) => own.log / varianceOf(own)) / precision;
  const spread = sum(findings, (own) => (own.log - mean) ** 2 / varianceOf(own));
  const scale = precision - sum(findings, (own) => varianceOf(own) ** -2) / precision;
  return scale > 0 ? Math.max(0, (spread - findings.length + 1) / scale) : 0;
}

function sum(findings: readonly Finding[], termOf: (finding: Finding) => number): number {
  return findings.reduce((total, finding) => total + termOf(finding), 0);
}
